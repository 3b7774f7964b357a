/**
 * RPKISPOOL archives. {@code Spool} reads them day by day into {@code Blobs}, and {@code Vantage} turns one node's CCRs
 * into fetches.
 */
@NullMarked
package org.rollcall.history.spool;

import org.jspecify.annotations.NullMarked;
