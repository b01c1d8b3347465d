<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.schwarz</groupId>
    <artifactId>schwarz-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>schwarz-partitioners</artifactId>
  <description>Subdomains, overlap, colouring and coarse spaces.</description>

  <dependencies>
    <dependency>
      <groupId>io.schwarz</groupId>
      <artifactId>schwarz-datasets</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
    </dependency>
  </dependencies>
</project>
