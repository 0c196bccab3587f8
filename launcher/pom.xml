<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.dcatalyst</groupId>
    <artifactId>dcatalyst-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>dcatalyst-launcher</artifactId>
  <description>The command line, the Java API, deployments, reports and experiments.</description>

  <properties>
    <fixtures.common>${project.basedir}/../common/src/fixtures/java</fixtures.common>
    <fixtures.agent>${project.basedir}/../agent/src/fixtures/java</fixtures.agent>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.dcatalyst</groupId>
      <artifactId>dcatalyst-agent</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-yaml</artifactId>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>uplot</artifactId>
      <version>1.6.30</version>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <version>4.53.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>de.bwaldvogel</groupId>
      <artifactId>liblinear</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
