package org.rollcall.cli.embedded;

import java.nio.file.Path;

/**
 * One service's own directory.
 *
 * @param instance its name in consumer groups, which a restart keeps
 * @param temporary whether it goes when the process ends
 */
public record Workplace(Path directory, String instance, boolean temporary) {}
