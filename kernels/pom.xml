<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.github.jlann</groupId>
    <artifactId>jlann-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>jlann-kernels</artifactId>
  <description>SIMD and scalar loops, native memory, workers and heaps</description>

  <properties>
    <!-- All of this module is internal, which its Javadoc says. -->
    <javadoc.hidden/>
    <width.tests>KernelParityTest,SignLookupTest,CompiledKernelsTest</width.tests>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <!-- The kernels take their shape from the register width, so their tests run at each, on any processor. -->
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <argLine>${simd.flags} -Xmx512m -Djlann.test.lanes=16</argLine>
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
            <id>unprofiled</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${simd.flags} -XX:-UseTypeProfile -XX:TypeProfileLevel=0</argLine>
              <test>CompiledKernelsTest#theKernelThatIsCompiledEarlyStopsAllocating</test>
              <reportNameSuffix>unprofiled</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
