package com.example.notes;

import org.springframework.http.CacheControl;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;

/** Sends pages and redirects. */
final class Replies {
  private Replies() {}

  static ResponseEntity<String> page(int status, String html) {
    return ResponseEntity.status(status)
        .header("Content-Type", "text/html; charset=UTF-8")
        .cacheControl(CacheControl.noStore())
        .body(html);
  }

  static ResponseEntity<String> redirect(String relativePath) {
    return ResponseEntity.status(HttpStatus.SEE_OTHER).header("Location", relativePath).build();
  }
}
