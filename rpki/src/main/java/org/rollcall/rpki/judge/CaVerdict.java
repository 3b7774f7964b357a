package org.rollcall.rpki.judge;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.CaMemory;
import org.rollcall.rpki.state.CaReport;

/**
 * One CA's judgement, before the CAs that share its directory are compared.
 *
 * @param current the served manifest, if the directory can be held to it
 * @param accountedFor manifests of this CA that have a finding of their own
 * @param exact whether the directory holds that manifest, each file that it lists, and nothing else
 */
record CaVerdict(
        Authority authority,
        String source,
        CaMemory memory,
        CaReport report,
        @Nullable Edition current,
        Set<String> accountedFor,
        boolean exact,
        Products products) {}
