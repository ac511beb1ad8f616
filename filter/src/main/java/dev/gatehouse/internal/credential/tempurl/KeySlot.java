package dev.gatehouse.internal.credential.tempurl;

import dev.gatehouse.Resource;
import java.util.List;

/** The keys that an account or a container can have. */
enum KeySlot {
  TEMP_URL("temp_url_key", "meta-temp-url-key", "temp-url-key", 256),
  TEMP_URL_2("temp_url_key_2", "meta-temp-url-key-2", "temp-url-key-2", 256),
  SYNC("sync_key", "sync-key", "gatehouse-sys-x-container-sync-key", 8192);

  /** Its name in the stored JSON. */
  final String field;

  /** Its name where it is unencrypted, in the metadata of its account or container. */
  final String metadata;

  final int maxBytes;
  private final String header;

  KeySlot(String field, String header, String metadata, int maxBytes) {
    this.field = field;
    this.header = header;
    this.metadata = metadata;
    this.maxBytes = maxBytes;
  }

  static List<KeySlot> of(Resource home) {
    return home.container() == null ? List.of(TEMP_URL, TEMP_URL_2) : List.of(values());
  }

  String headerAt(Resource home) {
    return (home.container() == null ? "x-account-" : "x-container-") + header;
  }
}
