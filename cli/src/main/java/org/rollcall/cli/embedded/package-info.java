/**
 * What makes one command enough. {@code Embedded} starts a {@code Broker} and a {@code RegistryServer}, and gives their
 * {@code Endpoints}. Each service claims a {@code Workplace} in the {@code DataDirectory}.
 */
@NullMarked
package org.rollcall.cli.embedded;

import org.jspecify.annotations.NullMarked;
