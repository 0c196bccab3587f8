<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.dcatalyst</groupId>
    <artifactId>dcatalyst-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>dcatalyst-engine</artifactId>
  <description>The mathematics: collectives, solvers and certificates.</description>

  <properties>
    <fixtures.common>${project.basedir}/../common/src/fixtures/java</fixtures.common>
    <public.package>spi</public.package>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.dcatalyst</groupId>
      <artifactId>dcatalyst-common</artifactId>
    </dependency>
    <dependency>
      <groupId>de.bwaldvogel</groupId>
      <artifactId>liblinear</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-numbers-gamma</artifactId>
      <version>1.2</version>
    </dependency>
  </dependencies>

  <profiles>
    <!-- See the parent. -->
    <profile>
      <id>distribution</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
