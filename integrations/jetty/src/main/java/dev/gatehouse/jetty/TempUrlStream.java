package dev.gatehouse.jetty;

import dev.gatehouse.internal.credential.tempurl.TempUrlRequest;
import java.util.List;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.server.HttpStream;
import org.eclipse.jetty.server.Response;

/** Gives a reply a temporary URL's headers as it is committed, on whichever thread that is. */
final class TempUrlStream extends HttpStream.Wrapper {
  private final TempUrlRequest url;
  private final Response response;

  TempUrlStream(HttpStream stream, TempUrlRequest url, Response response) {
    super(stream);
    this.url = url;
    this.response = response;
  }

  @Override
  public void prepareResponse(HttpFields.Mutable headers) {
    for (String name : List.copyOf(headers.getFieldNamesCollection())) {
      if (!url.shows(name)) {
        headers.remove(name);
      }
    }
    url.downloadHeaders(response.getStatus(), headers::contains).forEach(headers::put);
    super.prepareResponse(headers);
  }
}
