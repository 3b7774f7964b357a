/**
 * The transports, with the limits that hold against a hostile server. {@code Https} and {@code Rsync} each ask the
 * {@code AddressGuard} where they may connect, and may go through a {@code Proxy}. {@code ServerClocks} notes the times
 * that servers give.
 */
@NullMarked
package org.rollcall.ingest.fetch;

import org.jspecify.annotations.NullMarked;
