server:
  address: 127.0.0.1

gatehouse:
  # Forgotten at exit, like the notes. GATEHOUSE_STORE overrides it.
  store: "memory:"
  routes:
    - "GET  /                   anyone"
    - "POST /signup             anyone"
    - "*    /t/{account}/edit   {account}/editors"
    - "*    /t/{account}/invite admin"
    - "*    /t/{account}/**     member"
