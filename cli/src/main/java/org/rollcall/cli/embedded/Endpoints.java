package org.rollcall.cli.embedded;

/** Where a Kafka and its schema registry listen. */
public record Endpoints(String kafka, String registry) {}
