package dev.postrider.base.connection;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.postgresql.PGProperty;

/**
 * One of a URL's hosts.
 *
 * @param address from hostaddr, or empty if the name is to be looked up
 */
record DatabaseHost(String name, String port, String address) {
    /** In the order in which to try them. */
    static List<DatabaseHost> listedIn(Properties options) {
        String[] names = options.getProperty(PGProperty.PG_HOST.getName()).split(",", -1);
        String[] ports = options.getProperty(PGProperty.PG_PORT.getName()).split(",", -1);
        String[] addresses = OwnOption.HOSTADDR.in(options).orElse("").split(",", -1);
        List<DatabaseHost> hosts = new ArrayList<>();
        for (int i = 0; i < names.length; i++) {
            hosts.add(new DatabaseHost(names[i], ports[i], i < addresses.length ? addresses[i] : ""));
        }
        if (PGProperty.LOAD_BALANCE_HOSTS.getBoolean(options)) {
            Collections.shuffle(hosts);
        }
        return hosts;
    }

    /** On a thread of its own, since the JDK has no time limit for a lookup. 0 seconds is none. */
    List<InetAddress> resolve(int seconds) throws UnknownHostException {
        FutureTask<InetAddress[]> lookup =
                new FutureTask<>(() -> InetAddress.getAllByName(address.isEmpty() ? name : address));
        Thread thread = new Thread(lookup, "postrider-database-lookup");
        thread.setDaemon(true);
        thread.start();
        try {
            return List.of(seconds == 0 ? lookup.get() : lookup.get(seconds, TimeUnit.SECONDS));
        } catch (ExecutionException e) {
            throw new UnknownHostException("the name is unknown; check its spelling");
        } catch (TimeoutException e) {
            throw new UnknownHostException("no name server answers; mend that, or give hostaddr");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnknownHostException("the lookup was interrupted");
        }
    }

    @Override
    public String toString() {
        return name + ":" + port;
    }
}
