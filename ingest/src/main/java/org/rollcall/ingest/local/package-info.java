/** Local sources: directories, validators' caches, archives and saved RRDP files, alone or as a dated history. */
@NullMarked
package org.rollcall.ingest.local;

import org.jspecify.annotations.NullMarked;
