<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>consumer</groupId>
  <artifactId>existing</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.s3integrity</groupId>
      <artifactId>s3-integrity-servlet</artifactId>
      <version>${s3-integrity.version}</version>
    </dependency>
  </dependencies>

  <build>
    <sourceDirectory>${program}</sourceDirectory>
    <directory>target/${program}</directory>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
    </plugins>
  </build>

  <!-- Each program has a class path of its own, and is built with -Dprogram=NAME -PNAME.
       A server gets the versions of libraries that its own build chooses. -->
  <profiles>
    <profile>
      <id>s3proxy</id>
      <dependencyManagement>
        <dependencies>
          <dependency>
            <groupId>org.gaul</groupId>
            <artifactId>s3proxy</artifactId>
            <version>4.1.0</version>
            <type>pom</type>
            <scope>import</scope>
          </dependency>
        </dependencies>
      </dependencyManagement>
      <dependencies>
        <dependency>
          <groupId>org.gaul</groupId>
          <artifactId>s3proxy</artifactId>
          <version>4.1.0</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>s3mock</id>
      <dependencyManagement>
        <dependencies>
          <dependency>
            <groupId>com.adobe.testing</groupId>
            <artifactId>s3mock-parent</artifactId>
            <version>5.2.3</version>
            <type>pom</type>
            <scope>import</scope>
          </dependency>
        </dependencies>
      </dependencyManagement>
      <dependencies>
        <dependency>
          <groupId>com.adobe.testing</groupId>
          <artifactId>s3mock</artifactId>
          <version>5.2.3</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>client</id>
      <dependencies>
        <dependency>
          <groupId>software.amazon.awssdk</groupId>
          <artifactId>s3</artifactId>
          <version>${aws-sdk.version}</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
