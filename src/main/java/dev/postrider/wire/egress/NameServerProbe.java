package dev.postrider.wire.egress;

import io.netty.handler.codec.dns.DefaultDnsQuestion;
import io.netty.handler.codec.dns.DnsQuestion;
import io.netty.handler.codec.dns.DnsRecordType;
import io.netty.resolver.dns.DnsServerAddressStream;
import io.netty.resolver.dns.DnsServerAddressStreamProvider;
import io.vertx.core.Future;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Finds out whether any of this machine's name servers answers. Any answer will do, also an error. */
final class NameServerProbe implements Callable<Optional<String>> {
    private static final String ROOT = ".";

    private final AddressResolver resolver;
    private final DnsServerAddressStreamProvider nameServers;
    private volatile @Nullable String lastResolved;

    NameServerProbe(AddressResolver resolver, DnsServerAddressStreamProvider nameServers) {
        this.resolver = resolver;
        this.nameServers = nameServers;
    }

    /** In a closed network, a name server may be silent about all but its own names. */
    void resolved(String name) {
        lastResolved = name;
    }

    @Override
    public Optional<String> call() throws InterruptedException {
        for (int tries = 0; tries < 2; tries++) {
            if (anyAnswers()) {
                return Optional.empty();
            }
        }
        return Optional.of("no name server answers. Check those in /etc/resolv.conf, and any firewall before them");
    }

    private boolean anyAnswers() throws InterruptedException {
        List<Future<Void>> answers = new ArrayList<>();
        // No tenant has a say in the root zone.
        askAll(new DefaultDnsQuestion(ROOT, DnsRecordType.NS), answers);
        // Most answer this themselves, also where the root zone is out of reach.
        askAll(new DefaultDnsQuestion("localhost.", DnsRecordType.A), answers);
        String known = lastResolved;
        if (known != null) {
            askAll(new DefaultDnsQuestion(known, DnsRecordType.A), answers);
        }
        try {
            Future.any(answers).toCompletionStage().toCompletableFuture().get();
            return true;
        } catch (ExecutionException none) {
            return false;
        }
    }

    private void askAll(DnsQuestion question, List<Future<Void>> answers) {
        DnsServerAddressStream servers = nameServers.nameServerAddressStream(question.name());
        for (int i = 0; i < servers.size(); i++) {
            InetSocketAddress server = servers.next();
            answers.add(resolver.ask(server, question));
        }
    }
}
