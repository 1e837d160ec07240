package dev.postrider.cli.doctor;

import dev.postrider.base.settings.Settings;
import dev.postrider.wire.egress.ProxyCheck;
import dev.postrider.wire.egress.TrustedAuthorities;
import java.net.URI;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** What deliveries depend on besides their receivers. */
final class OutboundChecks {
    private static final Duration NOTICE = Duration.ofDays(30);

    private OutboundChecks() {}

    static Finding proxy(Settings settings) {
        return settings.egressProxy()
                .map(OutboundChecks::ask)
                .orElse(Finding.skipped("POSTRIDER_EGRESS_PROXY is not set."));
    }

    static List<Finding> authorities(Settings settings, Instant now) {
        return settings.trustedCaFile()
                .map(file -> load(file, now))
                .orElse(List.of(Finding.skipped("POSTRIDER_TRUSTED_CA_FILE is not set.")));
    }

    private static Finding ask(URI url) {
        String proxy = "The proxy at " + url.getHost() + ":" + url.getPort();
        return ProxyCheck.faultOf(url)
                .map(fault -> Finding.failed(proxy + " cannot be used: " + fault.problem() + ".", fault.remedy() + "."))
                .orElse(Finding.ok(proxy + " answers, and lets Postrider in."));
    }

    private static List<Finding> load(Path file, Instant now) {
        List<X509Certificate> added;
        try {
            added = TrustedAuthorities.systemAnd(file).added();
        } catch (IllegalArgumentException e) {
            return List.of(Finding.failed(
                    e.getMessage() + ".",
                    "Set POSTRIDER_TRUSTED_CA_FILE to a file of PEM certificates that this user can read."));
        }
        List<Finding> untimely = added.stream()
                .filter(each -> each.getNotBefore().toInstant().isAfter(now)
                        || each.getNotAfter().toInstant().isBefore(now.plus(NOTICE)))
                .map(each -> Finding.warning(
                        "%s is valid only from %s to %s."
                                .formatted(
                                        each.getSubjectX500Principal(),
                                        each.getNotBefore().toInstant(),
                                        each.getNotAfter().toInstant()),
                        "Put the authority's current certificate in the file, and restart the nodes."))
                .toList();
        return untimely.isEmpty() ? List.of(Finding.ok("Authorities in the file: " + added.size() + ".")) : untimely;
    }
}
