<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent: whoever imports this would get the parent's versions of Netty and JUnit too. -->
  <groupId>io.s3integrity</groupId>
  <artifactId>s3-integrity-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <name>S3 Integrity BOM</name>
  <description>Keeps the S3 Integrity libraries at one version.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.s3integrity</groupId>
        <artifactId>s3-integrity-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.s3integrity</groupId>
        <artifactId>s3-integrity-netty</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.s3integrity</groupId>
        <artifactId>s3-integrity-servlet</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.s3integrity</groupId>
        <artifactId>s3-integrity-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-deploy-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <!-- "mvn spotless:apply" looks for the plugin in every module. -->
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
