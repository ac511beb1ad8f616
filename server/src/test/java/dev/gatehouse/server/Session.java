package dev.gatehouse.server;

import dev.gatehouse.testkit.Http;

/** A caller at one storage account. Paths are relative to that account, and sent as given. */
record Session(Http http, String token, String storagePath) {
  /** Returns this caller at another's storage account. */
  Session visiting(Session host) {
    return new Session(http, token, host.storagePath);
  }

  Session anonymous() {
    return new Session(http, "", storagePath);
  }

  String accountId() {
    return storagePath.substring("/v1/".length());
  }

  Http.Request request(String method, String path) {
    Http.Request request = http.request(method, storagePath + path);
    return token.isEmpty() ? request : request.token(token);
  }

  Http.Request get(String path) {
    return request("GET", path);
  }

  Http.Request put(String path) {
    return request("PUT", path);
  }

  Http.Request post(String path) {
    return request("POST", path);
  }

  Http.Response head(String path) {
    return request("HEAD", path).send();
  }

  Http.Response delete(String path) {
    return request("DELETE", path).send();
  }

  void upload(String path, String body) {
    put(path).body(body).send().expect(201);
  }

  String read(String path) {
    return get(path).send().expect(200).text();
  }
}
