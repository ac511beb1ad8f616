<!-- Tomcat on a free loopback port, with no shutdown port. -->
<Server port="-1">
  <Service name="Catalina">
    <Connector address="127.0.0.1" port="0"/>
    <Engine name="Catalina" defaultHost="localhost">
      <Host name="localhost" autoDeploy="false"/>
    </Engine>
  </Service>
</Server>
