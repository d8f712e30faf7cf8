<?xml version="1.0" encoding="UTF-8"?>
<!-- All that runs without a checkout or Maven: the launcher, the jar, Spark, the examples and the manual. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <files>
    <file>
      <source>${project.build.directory}/spindrift.jar</source>
      <outputDirectory>lib</outputDirectory>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}/spark-jars</directory>
      <outputDirectory>lib/spark</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}</directory>
      <outputDirectory/>
      <includes>
        <include>README.md</include>
        <include>conf/**</include>
        <include>data-samples/**</include>
        <include>docs/**</include>
        <include>submit/**</include>
      </includes>
      <excludes>
        <exclude>**/target/**</exclude>
        <exclude>conf/models/fortran/lorenz63</exclude>
        <exclude>submit/benchmark</exclude>
        <exclude>submit/compare</exclude>
      </excludes>
    </fileSet>
  </fileSets>
</assembly>
