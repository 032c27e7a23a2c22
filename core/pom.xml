<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.s3integrity</groupId>
    <artifactId>s3-integrity-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>s3-integrity-core</artifactId>
  <name>S3 Integrity core</name>
  <description>Verifies S3 uploads and downloads in one pass, merges multipart checksums, and fails with S3's own errors.</description>

  <dependencies>
    <dependency>
      <groupId>commons-codec</groupId>
      <artifactId>commons-codec</artifactId>
    </dependency>
    <dependency>
      <groupId>com.dynatrace.hash4j</groupId>
      <artifactId>hash4j</artifactId>
    </dependency>

    <!-- An independent XXHASH, which the tests take expected values from. -->
    <dependency>
      <groupId>net.openhft</groupId>
      <artifactId>zero-allocation-hashing</artifactId>
      <version>2026.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <!-- Apart from the rest, since javac always warns of an incubator module and -Werror would stop it. -->
          <execution>
            <id>compile-vector</id>
            <phase>compile</phase>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/src/main/java</root>
                <root>${project.basedir}/src/main/java-vector</root>
              </compileSourceRoots>
              <includes>
                <include>module-info.java</include>
                <include>**/NarrowMd5Kernel.java</include>
                <include>**/WideMd5Kernel.java</include>
                <include>**/Vectors.java</include>
                <include>**/Transposer.java</include>
              </includes>
              <implicit>none</implicit>
              <release combine.self="override"/>
              <source>17</source>
              <target>17</target>
              <compilerArgs combine.self="override">
                <arg>--add-modules=jdk.incubator.vector</arg>
                <arg>--add-reads=io.s3integrity.core=jdk.incubator.vector</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <arg>${linter}</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <executions>
          <!-- So late that only the sources jar takes them. -->
          <execution>
            <id>add-vector-sources</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>add-resource</goal>
            </goals>
            <configuration>
              <resources>
                <resource>
                  <directory>src/main/java-vector</directory>
                </resource>
              </resources>
            </configuration>
          </execution>
        </executions>
      </plugin>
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
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Apart, so that the launcher's build does not download it. -->
    <profile>
      <id>test-signer</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>software.amazon.awssdk</groupId>
          <artifactId>http-auth-aws</artifactId>
          <version>${aws-sdk.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>

    <!-- Mutation testing. CONTRIBUTING.md has the command. -->
    <profile>
      <id>mutation</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.30.2</version>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId>
                <artifactId>pitest-junit5-plugin</artifactId>
                <version>1.2.3</version>
              </dependency>
            </dependencies>
            <executions>
              <execution>
                <phase>test-compile</phase>
                <goals>
                  <goal>mutationCoverage</goal>
                </goals>
              </execution>
            </executions>
            <configuration>
              <targetClasses>io.s3integrity.verify.*,io.s3integrity.chunked.*,io.s3integrity.internal.keys.*,io.s3integrity.http.*,io.s3integrity.auth.*,io.s3integrity.multipart.*</targetClasses>
              <targetTests>io.s3integrity.*Test</targetTests>
              <excludedGroups>slow</excludedGroups>
              <!-- The mutations that remove a check. -->
              <mutators>REMOVE_CONDITIONALS,CONDITIONALS_BOUNDARY,VOID_METHOD_CALLS</mutators>
              <outputFormats>HTML,CSV</outputFormats>
              <threads>2</threads>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
