<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE Configure PUBLIC "-//Jetty//Configure//EN" "https://jetty.org/configure_10_0.dtd">
<!-- With its buffer pool, Jetty 12.1 can put a malformed request's bytes in front of another client's request. -->
<Configure id="Server" class="org.eclipse.jetty.server.Server">
  <New id="http" class="org.eclipse.jetty.server.HttpConfiguration">
    <!-- Without a pool, direct buffers would pile up until a collection. -->
    <Set name="useInputDirectByteBuffers">false</Set>
    <Set name="useOutputDirectByteBuffers">false</Set>
  </New>
  <Call name="addConnector">
    <Arg>
      <New class="org.eclipse.jetty.server.ServerConnector">
        <Arg name="server"><Ref refid="Server"/></Arg>
        <Arg name="executor"/>
        <Arg name="scheduler"/>
        <Arg name="bufferPool"><Get class="org.eclipse.jetty.io.ByteBufferPool" name="NON_POOLING"/></Arg>
        <Arg name="acceptors" type="int">-1</Arg>
        <Arg name="selectors" type="int">-1</Arg>
        <Arg name="factories">
          <Array type="org.eclipse.jetty.server.ConnectionFactory">
            <Item><New class="org.eclipse.jetty.server.HttpConnectionFactory"><Arg><Ref refid="http"/></Arg></New></Item>
          </Array>
        </Arg>
        <Set name="host">127.0.0.1</Set>
        <Set name="port"><SystemProperty name="jetty.http.port" default="8080"/></Set>
      </New>
    </Arg>
  </Call>
</Configure>
