<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
  <filter>
    <filter-name>gatehouse</filter-name>
    <filter-class>dev.gatehouse.AuthFilter</filter-class>
    <async-supported>true</async-supported>
    <init-param>
      <!-- Forgotten at exit, like the notes. GATEHOUSE_STORE overrides it. -->
      <param-name>store</param-name>
      <param-value>memory:</param-value>
    </init-param>
    <init-param>
      <param-name>routes</param-name>
      <param-value>
        GET  /                   anyone
        POST /signup             anyone
        *    /t/{account}/edit   {account}/editors
        *    /t/{account}/invite admin
        *    /t/{account}/**     member
      </param-value>
    </init-param>
  </filter>
  <filter-mapping>
    <filter-name>gatehouse</filter-name>
    <url-pattern>/*</url-pattern>
  </filter-mapping>

  <request-character-encoding>UTF-8</request-character-encoding>
  <error-page>
    <error-code>403</error-code>
    <location>/WEB-INF/forbidden.html</location>
  </error-page>
</web-app>
