<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0" metadata-complete="true">
  <filter>
    <filter-name>gatehouse</filter-name>
    <filter-class>dev.gatehouse.AuthFilter</filter-class>
    <async-supported>true</async-supported>
    <init-param>
      <!-- Holds store, super_admin_key and secret_key, which do not belong in a WAR. -->
      <param-name>config_file</param-name>
      <param-value>/etc/gatehouse.conf</param-value>
    </init-param>
    <init-param>
      <param-name>routes</param-name>
      <param-value>
        GET /public/** anyone
        *   /admin/**  .admin
      </param-value>
    </init-param>
  </filter>
  <filter-mapping>
    <filter-name>gatehouse</filter-name>
    <url-pattern>/*</url-pattern>
  </filter-mapping>

  <servlet>
    <servlet-name>hello</servlet-name>
    <servlet-class>dev.gatehouse.examples.HelloServlet</servlet-class>
  </servlet>
  <servlet-mapping>
    <servlet-name>hello</servlet-name>
    <url-pattern>/*</url-pattern>
  </servlet-mapping>
</web-app>
