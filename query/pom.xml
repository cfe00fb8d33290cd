<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.github.jlann</groupId>
    <artifactId>jlann-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>jlann-query</artifactId>
  <description>The in-memory VectorIndex: routing, scanning, re-ranking and accuracy rules</description>

  <dependencies>
    <dependency>
      <groupId>io.github.jlann</groupId>
      <artifactId>jlann-index</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.github.jlann</groupId>
      <artifactId>jlann-testing</artifactId>
    </dependency>
  </dependencies>
</project>
