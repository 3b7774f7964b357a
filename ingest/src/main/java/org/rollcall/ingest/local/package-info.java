/**
 * Local sources: directories, validators' caches, archives and saved RRDP files. A {@code History} is dated
 * {@code Snapshot}s in order. {@code Layout} maps a source's paths to URIs, and {@code LocalFeed} writes each snapshot
 * to the log as a fetch.
 */
@NullMarked
package org.rollcall.ingest.local;

import org.jspecify.annotations.NullMarked;
