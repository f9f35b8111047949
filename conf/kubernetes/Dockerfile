# UNTESTED: this image has never been built. See docs/running/clusters.md.
# The context is the folder that holds dealsmith.jar: target/ in a checkout, lib/ in the archive.

# The connector must have the version of the hadoop-client-api jar in the Spark image.
ARG SPARK_IMAGE=apache/spark:3.5.9-scala2.12-java17-ubuntu

FROM maven:3.9-eclipse-temurin-17 AS connector
ARG HADOOP_VERSION=3.3.4
RUN echo "<project><modelVersion>4.0.0</modelVersion>\
<groupId>dealsmith</groupId><artifactId>connector</artifactId><version>1</version>\
<dependencies><dependency><groupId>org.apache.hadoop</groupId><artifactId>hadoop-aws</artifactId>\
<version>${HADOOP_VERSION}</version></dependency></dependencies></project>" >/tmp/pom.xml \
  && mvn -B -q -f /tmp/pom.xml dependency:copy-dependencies -DoutputDirectory=/connector

FROM ${SPARK_IMAGE}
COPY --from=connector /connector/ /opt/spark/jars/
COPY dealsmith.jar /opt/dealsmith/dealsmith.jar
