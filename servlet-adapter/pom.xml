<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.s3integrity</groupId>
    <artifactId>s3-integrity-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>s3-integrity-servlet</artifactId>
  <name>S3 Integrity for servlets</name>
  <description>A servlet filter that verifies S3 uploads.</description>

  <dependencies>
    <dependency>
      <groupId>io.s3integrity</groupId>
      <artifactId>s3-integrity-core</artifactId>
    </dependency>
    <!-- So that the wrappers cover its methods. Nothing else may use what 6.0 lacks. -->
    <dependency>
      <groupId>jakarta.servlet</groupId>
      <artifactId>jakarta.servlet-api</artifactId>
      <version>6.1.0</version>
      <scope>provided</scope>
    </dependency>

    <!-- Tomcat and Jetty run the tests on Servlet 6.1, and all three run them again on 6.0. -->
    <dependency>
      <groupId>org.apache.tomcat.embed</groupId>
      <artifactId>tomcat-embed-core</artifactId>
      <version>${tomcat.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.jetty.ee10</groupId>
      <artifactId>jetty-ee10-servlet</artifactId>
      <version>12.1.15</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.jetty.ee11</groupId>
      <artifactId>jetty-ee11-servlet</artifactId>
      <version>12.1.15</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.jetty.http2</groupId>
      <artifactId>jetty-http2-server</artifactId>
      <version>12.1.15</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.undertow</groupId>
      <artifactId>undertow-servlet</artifactId>
      <version>2.3.26.Final</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>software.amazon.awssdk</groupId>
      <artifactId>s3</artifactId>
      <version>${aws-sdk.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-codec-http2</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>with-vector-module</id>
            <phase>${second.run.phase}</phase>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>lanes</groups>
              <argLine>--add-modules jdk.incubator.vector</argLine>
              <reportNameSuffix>vector</reportNameSuffix>
            </configuration>
          </execution>
          <execution>
            <id>on-servlet-6.0</id>
            <phase>${second.run.phase}</phase>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <classpathDependencyExcludes>
                <exclude>jakarta.servlet:jakarta.servlet-api</exclude>
                <exclude>org.apache.tomcat.embed:tomcat-embed-core</exclude>
              </classpathDependencyExcludes>
              <additionalClasspathDependencies>
                <dependency>
                  <groupId>jakarta.servlet</groupId>
                  <artifactId>jakarta.servlet-api</artifactId>
                  <version>6.0.0</version>
                </dependency>
                <dependency>
                  <groupId>org.apache.tomcat.embed</groupId>
                  <artifactId>tomcat-embed-core</artifactId>
                  <version>10.1.62</version>
                </dependency>
              </additionalClasspathDependencies>
              <excludes>
                <exclude>**/SmallHeapTest.java</exclude>
              </excludes>
              <systemPropertyVariables>
                <servlet.version>6.0</servlet.version>
              </systemPropertyVariables>
              <reportNameSuffix>servlet-6.0</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
