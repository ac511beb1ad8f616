package dev.gatehouse.internal.container;

import static dev.gatehouse.internal.container.Reflection.call;
import static dev.gatehouse.internal.container.Reflection.get;
import static dev.gatehouse.internal.container.Reflection.list;
import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.annotation.ServletSecurity;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the constraints that ask for a user or a role. A container decides on them before any
 * filter runs, so they never see Gatehouse's caller. Those that only demand TLS or shut everyone
 * out work as they are.
 */
public final class SecurityConstraints {
  private static final Logger LOG = LoggerFactory.getLogger(SecurityConstraints.class);
  private static final String TOMCAT_RESOURCES = "org.apache.catalina.resources";
  private static final Set<String> JETTY_NEEDS_USER =
      Set.of("ANY_USER", "KNOWN_ROLE", "SPECIFIC_ROLE");

  private SecurityConstraints() {}

  /** Logs one warning that names their URL patterns, if there are any. */
  public static void warnOf(ServletContext context) {
    SortedSet<String> patterns = new TreeSet<>();
    addIfVisible(patterns, () -> ofJetty(context));
    addIfVisible(patterns, () -> ofTomcat(context));
    // An embedded container may not read annotations at all, and then nothing guards the servlet.
    addIfVisible(patterns, () -> ofAnnotations(context));
    if (!patterns.isEmpty()) {
      LOG.warn(
          "<security-constraint> and @ServletSecurity do not see Gatehouse's users, yet they ask"
              + " for a role on {}. Replace them with rules in the routes setting, such as"
              + " \"* /reports/** acme/editors\", or with request.isUserInRole",
          String.join(", ", patterns));
    }
  }

  private static void addIfVisible(Set<String> patterns, Supplier<Stream<?>> source) {
    try {
      source.get().forEach(pattern -> patterns.add(pattern.toString()));
    } catch (IllegalStateException | UnsupportedOperationException e) {
      LOG.debug("Cannot list the container's security constraints", e);
    }
  }

  private static Stream<?> ofJetty(ServletContext context) {
    Object security =
        context.getClass().getName().startsWith("org.eclipse.jetty.")
            ? call(get(context, "getContextHandler"), "getSecurityHandler")
            : null;
    if (security == null) {
      return Stream.empty();
    }
    return list(security, "getConstraintMappings").stream()
        .filter(mapping -> needsUserOnJetty(get(mapping, "getConstraint")))
        .map(mapping -> get(mapping, "getPathSpec"));
  }

  private static boolean needsUserOnJetty(Object constraint) {
    return JETTY_NEEDS_USER.contains(String.valueOf(call(constraint, "getAuthorization")));
  }

  private static Stream<?> ofTomcat(ServletContext context) {
    Object resources = context.getAttribute(TOMCAT_RESOURCES);
    if (resources == null) {
      return Stream.empty();
    }
    return list(get(resources, "getContext"), "findConstraints").stream()
        .filter(SecurityConstraints::needsUserOnTomcat)
        .flatMap(constraint -> list(constraint, "findCollections").stream())
        .flatMap(collection -> list(collection, "findPatterns").stream());
  }

  private static boolean needsUserOnTomcat(Object constraint) {
    return !list(constraint, "findAuthRoles").isEmpty()
        || (Boolean) get(constraint, "getAllRoles")
        || (Boolean) get(constraint, "getAuthenticatedUsers");
  }

  private static Stream<?> ofAnnotations(ServletContext context) {
    return context.getServletRegistrations().values().stream()
        .filter(servlet -> servlet.getClassName() != null && asksForRole(servlet, context))
        .flatMap(servlet -> servlet.getMappings().stream());
  }

  private static boolean asksForRole(ServletRegistration servlet, ServletContext context) {
    ClassLoader loader =
        requireNonNullElse(context.getClassLoader(), SecurityConstraints.class.getClassLoader());
    try {
      ServletSecurity security =
          Class.forName(servlet.getClassName(), false, loader).getAnnotation(ServletSecurity.class);
      return security != null
          && (security.value().rolesAllowed().length > 0
              || Stream.of(security.httpMethodConstraints())
                  .anyMatch(method -> method.rolesAllowed().length > 0));
    } catch (ClassNotFoundException | LinkageError containersOwn) {
      return false;
    }
  }
}
