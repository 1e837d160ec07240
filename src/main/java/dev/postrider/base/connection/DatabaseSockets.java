package dev.postrider.base.connection;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketOption;
import java.util.Map;
import java.util.Properties;
import javax.net.SocketFactory;
import jdk.net.ExtendedSocketOptions;
import org.postgresql.PGProperty;

/** Connects to the address that was chosen, while the JDBC driver keeps the host's name for TLS and passwords. */
public final class DatabaseSockets extends SocketFactory {
    private static final Map<OwnOption, SocketOption<Integer>> KEEPALIVES = Map.of(
            OwnOption.KEEPALIVES_IDLE, ExtendedSocketOptions.TCP_KEEPIDLE,
            OwnOption.KEEPALIVES_INTERVAL, ExtendedSocketOptions.TCP_KEEPINTERVAL,
            OwnOption.KEEPALIVES_COUNT, ExtendedSocketOptions.TCP_KEEPCOUNT);

    private final Properties options;

    public DatabaseSockets(Properties options) {
        this.options = options;
    }

    @Override
    public Socket createSocket() throws IOException {
        Socket socket = new Socket() {
            /** Closing TLS 1.3 then tries one more read, which would wait out the whole timeout for a silent server. */
            @Override
            public void shutdownOutput() throws IOException {
                setSoTimeout(1);
                super.shutdownOutput();
            }

            /** The JDBC driver would bind it again, after it has connected. */
            @Override
            public void bind(SocketAddress local) throws IOException {
                if (!isBound()) {
                    super.bind(local);
                }
            }
        };
        try {
            for (Map.Entry<OwnOption, SocketOption<Integer>> keepalive : KEEPALIVES.entrySet()) {
                int value =
                        keepalive.getKey().in(options).map(Integer::parseInt).orElse(0);
                if (value > 0 && socket.supportedOptions().contains(keepalive.getValue())) {
                    // Linux refuses more.
                    int most = keepalive.getKey() == OwnOption.KEEPALIVES_COUNT ? 127 : 32_767;
                    socket.setOption(keepalive.getValue(), Math.min(value, most));
                }
            }
            String local = PGProperty.LOCAL_SOCKET_ADDRESS.getOrDefault(options);
            if (local != null) {
                socket.bind(new InetSocketAddress(local, 0));
            }
            socket.connect(
                    new InetSocketAddress(OwnOption.HOSTADDR.in(options).orElseThrow(), number(PGProperty.PG_PORT)),
                    number(PGProperty.CONNECT_TIMEOUT) * 1000);
            return socket;
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        return createSocket();
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress localHost, int localPort) throws IOException {
        return createSocket();
    }

    @Override
    public Socket createSocket(InetAddress host, int port) throws IOException {
        return createSocket();
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress localHost, int localPort) throws IOException {
        return createSocket();
    }

    private int number(PGProperty property) {
        return Integer.parseInt(String.valueOf(property.getOrDefault(options)));
    }
}
