<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.s3integrity</groupId>
    <artifactId>s3-integrity-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>s3-integrity-netty</artifactId>
  <name>S3 Integrity for Netty</name>
  <description>Netty handlers that verify S3 uploads and downloads.</description>

  <dependencies>
    <dependency>
      <groupId>io.s3integrity</groupId>
      <artifactId>s3-integrity-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-codec-http</artifactId>
    </dependency>
    <!-- For the frame that ends a stream. A host that has streams has this too. -->
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-codec-http2</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <io.netty.leakDetection.level>paranoid</io.netty.leakDetection.level>
            <io.netty.leakDetection.targetRecords>0</io.netty.leakDetection.targetRecords>
            <io.netty.customResourceLeakDetector>io.s3integrity.netty.Leaks$Detector</io.netty.customResourceLeakDetector>
          </systemPropertyVariables>
        </configuration>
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
            <id>on-netty-4.1</id>
            <phase>${second.run.phase}</phase>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <classpathDependencyExcludes>
                <exclude>io.netty:*</exclude>
              </classpathDependencyExcludes>
              <additionalClasspathDependencies>
                <dependency>
                  <groupId>io.netty</groupId>
                  <artifactId>netty-codec-http2</artifactId>
                  <version>${netty-4.1.version}</version>
                </dependency>
              </additionalClasspathDependencies>
              <systemPropertyVariables>
                <expected.netty>4.1.</expected.netty>
              </systemPropertyVariables>
              <reportNameSuffix>netty-4.1</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Long runs of one fuzz target. CONTRIBUTING.md has the command. -->
    <profile>
      <id>fuzz</id>
      <activation>
        <property>
          <name>fuzz</name>
        </property>
      </activation>
      <properties>
        <fuzz.seconds>180</fuzz.seconds>
      </properties>
      <dependencies>
        <dependency>
          <groupId>com.code-intelligence</groupId>
          <artifactId>jazzer</artifactId>
          <version>0.30.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <classpathScope>test</classpathScope>
                  <commandlineArgs>-Xmx512m -Dio.netty.noUnsafe=true -cp %classpath io.s3integrity.fuzz.Fuzz ${fuzz} ${fuzz.seconds}</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
