package org.rollcall.rpki.object;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.resource.Range;
import org.rollcall.rpki.resource.ResourceSet;
import org.rollcall.rpki.resource.Resources;

/** The content of an AS provider authorisation (draft-ietf-sidrops-aspa-profile). */
public record Aspa(long customer, List<Long> providers) implements Payload {
    static Aspa parse(Asn1 fields, ResourceCertificate ee, Flaws flaws) {
        if (!fields.hasVersion(1)) {
            flaws.refuse(Reason.CONTENT_VERSION, "ASPA version 1", "another");
        }
        BigInteger customer = ResourcesParser.asNumber(fields, Reason.ASPA_CONTENT);
        flaws.require(customer.signum() > 0, Reason.ASPA_CONTENT, "a customer other than AS0", "AS0");
        Asn1 list = fields.sequence("providers");
        fields.end();
        List<Long> providers = new ArrayList<>();
        while (list.hasNext()) {
            long provider = ResourcesParser.asNumber(list, Reason.ASPA_CONTENT).longValue();
            flaws.require(
                    provider != customer.longValue(),
                    Reason.ASPA_CONTENT,
                    "providers other than the customer",
                    provider);
            flaws.require(
                    providers.isEmpty() || providers.get(providers.size() - 1) < provider,
                    Reason.ASPA_CONTENT,
                    "ascending providers",
                    provider);
            providers.add(provider);
        }
        flaws.require(!providers.isEmpty(), Reason.ASPA_CONTENT, "a provider", "none");
        flaws.require(
                providers.size() < 2 || providers.get(0) != 0,
                Reason.ASPA_CONTENT,
                "AS0 only alone",
                "it among others");
        flaws.require(
                providers.size() <= Limits.ASPA_PROVIDERS,
                Reason.LIMIT_EXCEEDED,
                "at most " + Limits.ASPA_PROVIDERS + " providers",
                providers.size());
        ValidatorLimits.providers(providers.size(), flaws);
        Resources wanted = new Resources(
                ResourceSet.NONE, ResourceSet.NONE, ResourceSet.of(List.of(new Range(customer, customer))));
        flaws.require(
                ee.resources().equals(wanted),
                Reason.ASPA_EE_RESOURCES,
                "AS" + customer + " alone",
                ee.resources().brief());
        return new Aspa(customer.longValue(), List.copyOf(providers));
    }
}
