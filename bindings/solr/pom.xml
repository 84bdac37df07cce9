<!-- The jars that `cargo xtask plugin` builds with. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>querybox</groupId><artifactId>querybox-solr</artifactId><version>1</version><packaging>pom</packaging>
  <dependencies>
    <dependency><groupId>com.dylibso.chicory</groupId><artifactId>build-time-compiler</artifactId><version>1.7.5</version></dependency>
    <dependency><groupId>com.dylibso.chicory</groupId><artifactId>runtime</artifactId><version>1.7.5</version></dependency>
  </dependencies>
</project>
