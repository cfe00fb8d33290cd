<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.github.jlann</groupId>
    <artifactId>jlann-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>jlann-store</artifactId>
  <description>The Lucene vectors format, and the durable VectorStore</description>

  <properties>
    <!-- Lucene's test kit is randomised. Try others with -Dtests.seed=HEX. -->
    <tests.seed>1A2B3C4D</tests.seed>
    <lucene.oldest>10.5.1</lucene.oldest>
    <!-- Not repeated on the oldest Lucene: they try JLANN's recall and its own recovery and locking. -->
    <lucene.independent>
      *AuditTest,ConcurrencyTest,CrashTest,GraphStoreTest,GroupSearchTest,LiveReadsTest,ModelTest,
      PrecisionTest,RestoreTest,SearchLimitsTest,StoreCalibrationTest,StoreSearchTest,TightDiskTest
    </lucene.independent>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.jlann</groupId>
      <artifactId>jlann-query</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.lucene</groupId>
      <artifactId>lucene-core</artifactId>
      <version>${lucene.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.lucene</groupId>
      <artifactId>lucene-analysis-common</artifactId>
      <version>${lucene.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.lucene</groupId>
      <artifactId>lucene-test-framework</artifactId>
      <version>${lucene.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.vintage</groupId>
      <artifactId>junit-vintage-engine</artifactId>
      <scope>test</scope>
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
        <configuration>
          <systemPropertyVariables>
            <tests.seed>${tests.seed}</tests.seed>
            <tests.lucene>${lucene.version}</tests.lucene>
          </systemPropertyVariables>
          <excludes>
            <exclude>**/*$*</exclude>
            <exclude>**/LuceneGraphConformanceTest</exclude>
          </excludes>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>long</id>
      <properties>
        <lucene.independent>none</lucene.independent>
      </properties>
    </profile>
    <profile>
      <id>checks</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <!-- Lucene's suite reads the size of its segments once for each JVM. -->
              <execution>
                <id>graph-conformance</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <!-- Only these tests grow to the thousands of vectors that a graph needs. -->
                  <test>LuceneGraphConformanceTest#testAdvance+testSparseVectors+testVectorValuesReportCorrectDocs</test>
                  <systemPropertyVariables>
                    <tests.multiplier>15</tests.multiplier>
                  </systemPropertyVariables>
                </configuration>
              </execution>
              <!-- Runs the same class files again, on the jars of the oldest supported Lucene. -->
              <execution>
                <id>oldest-lucene</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <reportNameSuffix>oldest-lucene</reportNameSuffix>
                  <excludes combine.children="append">
                    <exclude>${lucene.independent}</exclude>
                    <!-- Its fixtures were written on Lucene 10.6, whose commits 10.5 cannot read. -->
                    <exclude>**/OldFormatsTest</exclude>
                    <!-- It tests a limit of the JVM, in a process of its own. -->
                    <exclude>**/LuceneDirectLimitTest</exclude>
                  </excludes>
                  <classpathDependencyExcludes>
                    <exclude>org.apache.lucene:*</exclude>
                  </classpathDependencyExcludes>
                  <additionalClasspathDependencies>
                    <dependency>
                      <groupId>org.apache.lucene</groupId>
                      <artifactId>lucene-test-framework</artifactId>
                      <version>${lucene.oldest}</version>
                    </dependency>
                    <dependency>
                      <groupId>org.apache.lucene</groupId>
                      <artifactId>lucene-analysis-common</artifactId>
                      <version>${lucene.oldest}</version>
                    </dependency>
                  </additionalClasspathDependencies>
                  <systemPropertyVariables>
                    <tests.lucene>${lucene.oldest}</tests.lucene>
                  </systemPropertyVariables>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
