package dev.postrider.base.connection;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CRL;
import java.security.cert.CertStore;
import java.security.cert.Certificate;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import javax.net.ssl.CertPathTrustManagerParameters;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.postgresql.PGProperty;
import org.postgresql.jdbc.SslMode;
import org.postgresql.ssl.NonValidatingFactory;
import org.postgresql.ssl.WrappedFactory;
import org.postgresql.util.PSQLException;

/**
 * TLS by libpq's rules, where the JDBC driver's differ: the server's certificate is checked in every sslmode if there
 * is a file of authorities. The driver still checks the host's name. Files are read for each connection, so that
 * renewed ones are used without a restart.
 */
public final class DatabaseTls extends WrappedFactory {
    private final Properties options;

    public DatabaseTls(Properties options) throws GeneralSecurityException, IOException, PSQLException {
        this.options = options;
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(DatabaseIdentity.of(options), trust(options), null);
        factory = context.getSocketFactory();
    }

    public static boolean hasDefaultAuthorities() {
        return Files.exists(TlsFiles.usual("root.crt", System.getenv("HOME")));
    }

    @Override
    public Socket createSocket(Socket plain, String host, int port, boolean autoClose) throws IOException {
        SSLSocket socket = (SSLSocket) super.createSocket(plain, host, port, autoClose);
        SSLParameters parameters = socket.getSSLParameters();
        String min = OwnOption.SSL_MIN_PROTOCOL_VERSION.in(options).orElse("TLSv1.2");
        String max = OwnOption.SSL_MAX_PROTOCOL_VERSION.in(options).orElse("TLSv9");
        parameters.setProtocols(Stream.of(parameters.getProtocols())
                .filter(version -> version.compareToIgnoreCase(min) >= 0 && version.compareToIgnoreCase(max) <= 0)
                .toArray(String[]::new));
        if (!OwnOption.SSLSNI.in(options).orElse("1").startsWith("1")) {
            parameters.setServerNames(List.of());
        }
        socket.setSSLParameters(parameters);
        return socket;
    }

    private static TrustManager[] trust(Properties options)
            throws GeneralSecurityException, IOException, PSQLException {
        TrustManagerFactory managers = TrustManagerFactory.getInstance("PKIX");
        if ("system".equals(PGProperty.SSL_ROOT_CERT.getOrDefault(options))) {
            managers.init((KeyStore) null);
            return managers.getTrustManagers();
        }
        Path file = TlsFiles.path(options, PGProperty.SSL_ROOT_CERT.getName(), "root.crt");
        if (!Files.exists(file)) {
            if (SslMode.of(options).verifyCertificate()) {
                throw new TlsFileFault("there is no file " + file
                        + "; give the server's authority as sslrootcert, or sslrootcert=system for a public one");
            }
            return new TrustManager[] {new NonValidatingFactory.NonValidatingTM()};
        }
        KeyStore authorities = KeyStore.getInstance("JKS");
        authorities.load(null, null);
        for (Certificate authority : TlsFiles.certificates("sslrootcert", file)) {
            authorities.setCertificateEntry("authority-" + authorities.size(), authority);
        }
        List<CRL> revocations = revocations(options);
        PKIXBuilderParameters rules = new PKIXBuilderParameters(authorities, null);
        rules.setRevocationEnabled(!revocations.isEmpty());
        rules.addCertStore(CertStore.getInstance("Collection", new CollectionCertStoreParameters(revocations)));
        managers.init(new CertPathTrustManagerParameters(rules));
        return managers.getTrustManagers();
    }

    private static List<CRL> revocations(Properties options) throws GeneralSecurityException, IOException {
        List<Path> files = new ArrayList<>();
        Path folder = OwnOption.SSLCRLDIR.in(options).map(Path::of).orElse(null);
        if (folder == null || OwnOption.SSLCRL.in(options).isPresent()) {
            files.add(TlsFiles.path(options, OwnOption.SSLCRL.key(), "root.crl"));
        }
        if (folder != null && Files.isDirectory(folder)) {
            try (Stream<Path> entries = Files.list(folder)) {
                // As openssl rehash names them.
                entries.filter(entry -> entry.toString().matches(".*\\.r\\d+")).forEach(files::add);
            }
        }
        List<CRL> revocations = new ArrayList<>();
        for (Path file : files) {
            if (Files.exists(file) && Files.size(file) > 0) {
                revocations.addAll(TlsFiles.revocations(file));
            }
        }
        if (folder != null && revocations.isEmpty()) {
            throw new TlsFileFault("sslcrldir must name a folder of revocation lists that openssl rehash has prepared");
        }
        return revocations;
    }
}
