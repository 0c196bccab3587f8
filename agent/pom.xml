<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.dcatalyst</groupId>
    <artifactId>dcatalyst-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>dcatalyst-agent</artifactId>
  <description>The agent service: jobs, transports, recovery, TLS and metrics.</description>

  <properties>
    <fixtures.common>${project.basedir}/../common/src/fixtures/java</fixtures.common>
    <fixtures.engine>${project.basedir}/../engine/src/fixtures/java</fixtures.engine>
    <test.jvm>${quick.jvm}</test.jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.dcatalyst</groupId>
      <artifactId>dcatalyst-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>io.dcatalyst</groupId>
      <artifactId>dcatalyst-proto</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-netty-shaded</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-services</artifactId>
    </dependency>
    <dependency>
      <groupId>io.prometheus</groupId>
      <artifactId>prometheus-metrics-exporter-httpserver</artifactId>
      <version>1.10.0</version>
    </dependency>
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcpkix-jdk18on</artifactId>
      <!-- By the launcher. Local agents use no TLS, and these signed jars are slow to open. -->
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Local agents run from this jar, without the launcher's libraries. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifest>
              <addClasspath>true</addClasspath>
            </manifest>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
