package dev.gatehouse.internal.s3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.gatehouse.internal.text.Text;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.Part;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A signed request as the servlet sees it: a plain body that is checked as it is read, the headers
 * that go with that, and no way round the check.
 */
final class PlainRequest extends HttpServletRequestWrapper {
  private final Query query;
  private final @Nullable String sentQuery;
  private final @Nullable VerifiedBody body;
  private final long length;

  /** The headers that differ from those sent. An empty list hides one. */
  private final Map<String, List<String>> changed = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private @Nullable BufferedReader reader;
  private boolean streamTaken;

  PlainRequest(
      HttpServletRequest request, Message message, Payload payload, @Nullable VerifiedBody body) {
    super(request);
    this.query = message.query();
    this.sentQuery = request.getQueryString();
    this.body = body;
    this.length = payload.decodedLength().orElse(request.getContentLengthLong());
    message
        .headers()
        .forEach(
            (name, value) -> {
              if (request.getHeader(name) == null) {
                changed.put(name, List.of(value));
              }
            });
    if (payload.decodedLength().isPresent()) {
      String encodings =
          Text.commaList(message.headers().getOrDefault("content-encoding", "")).stream()
              .filter(encoding -> !encoding.equalsIgnoreCase("aws-chunked"))
              .collect(joining(","));
      changed.put("Content-Encoding", encodings.isEmpty() ? List.of() : List.of(encodings));
      changed.put("Content-Length", List.of(Long.toString(length)));
      changed.put("Transfer-Encoding", List.of());
    }
  }

  @Override
  public ServletInputStream getInputStream() throws IOException {
    if (reader != null) {
      throw new IllegalStateException("getReader has been called");
    }
    streamTaken = true;
    return stream();
  }

  private ServletInputStream stream() throws IOException {
    return body == null ? super.getInputStream() : body;
  }

  @Override
  public BufferedReader getReader() throws IOException {
    if (streamTaken) {
      throw new IllegalStateException("getInputStream has been called");
    }
    if (reader == null) {
      String charset = requireNonNullElse(getCharacterEncoding(), ISO_8859_1.name());
      reader = new BufferedReader(new InputStreamReader(stream(), charset));
    }
    return reader;
  }

  @Override
  public long getContentLengthLong() {
    return length;
  }

  @Override
  public int getContentLength() {
    return length > Integer.MAX_VALUE ? -1 : (int) length;
  }

  @Override
  public @Nullable String getContentType() {
    return getHeader("Content-Type");
  }

  @Override
  public @Nullable String getHeader(String name) {
    List<String> values = changed.get(name);
    return values == null ? super.getHeader(name) : values.stream().findFirst().orElse(null);
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    List<String> values = changed.get(name);
    return values == null ? super.getHeaders(name) : Collections.enumeration(values);
  }

  @Override
  public int getIntHeader(String name) {
    String value = getHeader(name);
    return value == null ? -1 : Integer.parseInt(value);
  }

  @Override
  public long getDateHeader(String name) {
    String value = getHeader(name);
    if (value == null || !changed.containsKey(name)) {
      return value == null ? -1 : super.getDateHeader(name);
    }
    try {
      return Times.parse(value).toEpochMilli();
    } catch (S3Error e) {
      throw new IllegalArgumentException("The header " + name + " is not a date", e);
    }
  }

  @Override
  public Enumeration<String> getHeaderNames() {
    return Collections.enumeration(
        Stream.concat(
                Collections.list(super.getHeaderNames()).stream()
                    .filter(name -> !changed.containsKey(name)),
                changed.keySet().stream().filter(name -> getHeader(name) != null))
            .toList());
  }

  /** Has only the query's parameters: the container would read a form body past the check. */
  @Override
  public Map<String, String[]> getParameterMap() {
    return Collections.unmodifiableMap(
        parameters()
            .collect(
                Collectors.groupingBy(
                    Query.Parameter::name,
                    LinkedHashMap::new,
                    Collectors.collectingAndThen(
                        Collectors.mapping(Query.Parameter::value, Collectors.toList()),
                        values -> values.toArray(String[]::new)))));
  }

  /** Tomcat dispatches below this wrapper, which must then add the parameters of that path. */
  private Stream<Query.Parameter> parameters() {
    String included = (String) getAttribute(RequestDispatcher.INCLUDE_QUERY_STRING);
    String forwarded = Objects.equals(getQueryString(), sentQuery) ? null : getQueryString();
    return Stream.of(Query.parse(included), Query.parse(forwarded), query)
        .flatMap(each -> each.parameters().stream());
  }

  @Override
  public @Nullable String getParameter(String name) {
    String[] values = getParameterValues(name);
    return values == null ? null : values[0];
  }

  @Override
  public String @Nullable [] getParameterValues(String name) {
    return getParameterMap().get(name);
  }

  @Override
  public Enumeration<String> getParameterNames() {
    return Collections.enumeration(getParameterMap().keySet());
  }

  @Override
  public Collection<Part> getParts() throws ServletException {
    throw notAForm();
  }

  @Override
  public Part getPart(String name) throws ServletException {
    throw notAForm();
  }

  private static ServletException notAForm() {
    return new ServletException("The body of an S3 request is not a form; read it as a stream");
  }
}
