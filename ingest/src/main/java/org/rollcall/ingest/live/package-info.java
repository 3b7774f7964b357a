/**
 * Follows the repositories that validated certificates name. In {@code IngestService}, {@code Discovery} finds them and
 * the {@code Scheduler} polls each {@code Repository}, through an {@code RrdpClient} or an {@code RsyncClient}. The
 * {@code Inventory} says what the log already holds, so that only changes are written.
 */
@NullMarked
package org.rollcall.ingest.live;

import org.jspecify.annotations.NullMarked;
