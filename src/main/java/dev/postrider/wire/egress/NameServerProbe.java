package dev.postrider.wire.egress;

import io.netty.handler.codec.dns.DefaultDnsQuestion;
import io.netty.handler.codec.dns.DnsQuestion;
import io.netty.handler.codec.dns.DnsRecordType;
import io.netty.resolver.dns.DnsServerAddressStream;
import io.netty.resolver.dns.DnsServerAddressStreamProvider;
import io.vertx.core.Future;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;

/** Finds out whether any of this machine's name servers answers. Any answer will do, also an error. */
final class NameServerProbe implements Callable<Optional<String>> {
    private static final String ROOT = ".";
    private static final int TENANTS_REMEMBERED = 8;

    /** A stub such as systemd-resolved answers these itself, also when the servers behind it are dead. */
    private static final Pattern OF_THIS_MACHINE =
            Pattern.compile("([^.]+|(.*\\.)?localhost(\\.localdomain)?)\\.?", Pattern.CASE_INSENSITIVE);

    private final AddressResolver resolver;
    private final DnsServerAddressStreamProvider nameServers;

    /** By tenant, oldest first. */
    private final Map<String, String> lastResolved = new LinkedHashMap<>();

    NameServerProbe(AddressResolver resolver, DnsServerAddressStreamProvider nameServers) {
        this.resolver = resolver;
        this.nameServers = nameServers;
    }

    /**
     * In a closed network, a name server may be silent about all but its own names. A tenant can silence those that it
     * owns, so it replaces only its own.
     */
    synchronized void resolved(String tenant, String name) {
        if (OF_THIS_MACHINE.matcher(name).matches()) {
            return;
        }
        lastResolved.remove(tenant);
        lastResolved.put(tenant, name);
        if (lastResolved.size() > TENANTS_REMEMBERED) {
            lastResolved.remove(lastResolved.keySet().iterator().next());
        }
    }

    private synchronized Set<String> knownNames() {
        return Set.copyOf(lastResolved.values());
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
        knownNames().forEach(name -> askAll(new DefaultDnsQuestion(name, DnsRecordType.A), answers));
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
