<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.schwarz</groupId>
    <artifactId>schwarz-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>schwarz-datasets</artifactId>
  <description>Meshes, formulas and their files.</description>

  <dependencies>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.univocity</groupId>
      <artifactId>univocity-parsers</artifactId>
      <version>${univocity.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
