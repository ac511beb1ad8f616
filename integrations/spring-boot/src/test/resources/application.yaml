spring.main.banner-mode: off
server:
  address: 127.0.0.1
  port: 0
  shutdown: immediate
management:
  endpoints.web.exposure.include: health, metrics
  endpoint.health.show-components: always
gatehouse:
  store: "memory:"
  auth-type: sha512
  super-admin-key: root key
  token-life: 2h
  routes:
    - GET /actuator/health/** anyone
    - GET /open/** anyone
    - DELETE /things .admin
    - "* /v1/*/secret .reseller_admin"
    - "* /t/{account}/** member"
