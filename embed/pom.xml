<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.github.jlann</groupId>
    <artifactId>jlann-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>jlann-embed</artifactId>
  <description>Fast Johnson-Lindenstrauss transforms and their planner</description>

  <properties>
    <width.tests>GoldenOutputsTest,TransformMatrixTest,ProductTest,SparseInputTest</width.tests>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.jlann</groupId>
      <artifactId>jlann-kernels</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.github.jlann</groupId>
      <artifactId>jlann-testing</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <!-- The kernels take their shape from the register width, so the tests of the arithmetic run at each. -->
        <executions>
          <!-- A processor without such registers runs this uncompiled, so it is kept short. -->
          <execution>
            <id>512-bit</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${simd.flags} -Djlann.test.lanes=16</argLine>
              <includes>GoldenOutputsTest</includes>
              <reportNameSuffix>512-bit</reportNameSuffix>
            </configuration>
          </execution>
          <execution>
            <id>256-bit</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${simd.flags} -XX:+IgnoreUnrecognizedVMOptions -XX:UseAVX=2 -Djlann.test.lanes=8</argLine>
              <includes>${width.tests}</includes>
              <reportNameSuffix>256-bit</reportNameSuffix>
            </configuration>
          </execution>
          <execution>
            <id>128-bit</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${simd.flags} -XX:MaxVectorSize=16 -Djlann.test.lanes=4</argLine>
              <includes>${width.tests}</includes>
              <reportNameSuffix>128-bit</reportNameSuffix>
            </configuration>
          </execution>
          <execution>
            <id>scalar</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>-Xmx1g</argLine>
              <includes>${width.tests}</includes>
              <reportNameSuffix>scalar</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
