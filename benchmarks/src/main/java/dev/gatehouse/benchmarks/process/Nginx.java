package dev.gatehouse.benchmarks.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A proxy that only passes bytes on, which is the least that any gateway must do. */
public final class Nginx {
  private static final String CONFIG =
      """
      daemon off;
      pid pid;
      worker_processes auto;
      events {}
      http {
        access_log off;
        client_body_temp_path body;
        proxy_temp_path proxy;
        fastcgi_temp_path fastcgi;
        uwsgi_temp_path uwsgi;
        scgi_temp_path scgi;
        keepalive_requests 1000000;
        upstream origin {
          server 127.0.0.1:%s;
          keepalive 32;
          keepalive_requests 1000000;
        }
        server {
          listen 127.0.0.1:%s;
          location / {
            proxy_pass http://origin;
            proxy_http_version 1.1;
            proxy_set_header Connection "";
            proxy_set_header Host $http_host;
            proxy_buffering off;
            proxy_buffer_size 64k;
            proxy_buffers 4 64k;
          }
        }
      }
      """;

  private Nginx() {}

  /** Returns the proxy's port. */
  public static int before(int originPort, Path home) throws IOException {
    return Daemon.start(
        home,
        (port, folder) -> {
          Files.writeString(folder.resolve("nginx.conf"), CONFIG.formatted(originPort, port));
          return new ProcessBuilder(
              "nginx", "-e", "stderr", "-p", folder + "/", "-c", "nginx.conf");
        });
  }
}
