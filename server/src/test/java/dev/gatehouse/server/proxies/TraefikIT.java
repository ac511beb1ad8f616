package dev.gatehouse.server.proxies;

import java.io.IOException;

/** Needs {@code traefik} on the path. */
class TraefikIT extends ForwardAuthContract {
  @Override
  void start(RealProxy proxy) throws IOException, InterruptedException {
    proxy.configure("traefik.yaml", RealProxy.shown(PAGE, "yaml\n# traefik.yaml"));
    proxy.configure("routes.yaml", RealProxy.shown(PAGE, "yaml\n# routes.yaml"));
    proxy.start("traefik", "--configFile=traefik.yaml");
  }

  @Override
  boolean hidesSessionCookie() {
    return false;
  }
}
