<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.composite</groupId>
    <artifactId>composite-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../..</relativePath>
  </parent>
  <artifactId>composite-services</artifactId>
  <description>Lock, event manager and timed block, a bundle each.</description>

  <dependencies>
    <dependency>
      <groupId>org.composite</groupId>
      <artifactId>composite-api</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <extensions>true</extensions>
        <configuration>
          <includeClassesDir>false</includeClassesDir>
        </configuration>
        <executions>
          <execution>
            <id>lock</id>
            <goals><goal>jar</goal></goals>
            <configuration>
              <classifier>lock</classifier>
              <bnd>Bundle-SymbolicName: org.composite.services.lock
                -privatepackage: org.composite.services.lock</bnd>
            </configuration>
          </execution>
          <execution>
            <id>event</id>
            <goals><goal>jar</goal></goals>
            <configuration>
              <classifier>event</classifier>
              <bnd>Bundle-SymbolicName: org.composite.services.event
                -privatepackage: org.composite.services.event</bnd>
            </configuration>
          </execution>
          <execution>
            <id>timedblock</id>
            <goals><goal>jar</goal></goals>
            <configuration>
              <classifier>timedblock</classifier>
              <bnd>Bundle-SymbolicName: org.composite.services.timedblock
                -privatepackage: org.composite.services.timedblock</bnd>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
