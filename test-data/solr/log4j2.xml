<!-- The log has the layout that Solr's own installation gives it. -->
<Configuration>
  <Appenders>
    <File name="file" fileName="${sys:querybox.log}">
      <PatternLayout pattern="%maxLen{%d{yyyy-MM-dd HH:mm:ss.SSS} %-5p (%t) [%notEmpty{c:%X{collection}}%notEmpty{ s:%X{shard}}%notEmpty{ r:%X{replica}}%notEmpty{ x:%X{core}}] %c{1.} %m%notEmpty{ =>%ex{short}}}{10240}%n"/>
    </File>
    <Console name="errors" target="SYSTEM_ERR"/>
  </Appenders>
  <Loggers>
    <Root level="info">
      <AppenderRef ref="file"/>
      <AppenderRef ref="errors" level="error"/>
    </Root>
  </Loggers>
</Configuration>
