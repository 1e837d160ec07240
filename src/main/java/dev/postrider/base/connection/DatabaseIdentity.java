package dev.postrider.base.connection;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import javax.crypto.Cipher;
import javax.crypto.EncryptedPrivateKeyInfo;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;

/** The client certificate and key that sslcert and sslkey name. */
final class DatabaseIdentity {
    private static final byte SEQUENCE = 0x30;
    private static final byte OCTET_STRING = 0x04;
    private static final byte[] VERSION_ZERO = {0x02, 0x01, 0x00};
    private static final Map<String, String> SIGNATURES =
            Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

    private DatabaseIdentity() {}

    /** None if there is no certificate, which libpq also allows for a file that the URL names. */
    static KeyManager[] of(Properties options) throws GeneralSecurityException, IOException {
        String mode = OwnOption.SSLCERTMODE.in(options).orElse("allow");
        Path certificateFile = TlsFiles.path(options, "sslcert", "postgresql.crt");
        Path keyFile = TlsFiles.path(options, "sslkey", "postgresql.key");
        boolean bundle = keyFile.toString().matches(".*\\.(p12|pfx)");
        if (mode.equals("disable") || !(bundle || Files.exists(certificateFile))) {
            if (mode.equals("require")) {
                throw new TlsFileFault("there is no file " + certificateFile + "; give sslcert, or remove sslcertmode");
            }
            return new KeyManager[0];
        }
        if (!Files.exists(keyFile)) {
            // The JDBC driver's default.
            Path other = TlsFiles.path(options, "sslkey", "postgresql.pk8");
            keyFile = Files.exists(other) ? other : keyFile;
        }
        char[] password = options.getProperty("sslpassword", "").toCharArray();
        byte[] content = TlsFiles.read("sslkey", keyFile);
        KeyStore store = KeyStore.getInstance(bundle ? "PKCS12" : "JKS");
        try {
            if (bundle) {
                store.load(new ByteArrayInputStream(content), password);
            } else {
                List<Certificate> chain = TlsFiles.certificates("sslcert", certificateFile);
                store.load(null, null);
                PrivateKey key = key(content, password, chain.get(0).getPublicKey());
                requirePair(key, chain.get(0).getPublicKey());
                store.setKeyEntry("client", key, password, chain.toArray(Certificate[]::new));
            }
        } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
            throw new TlsFileFault(
                    ("sslkey %s cannot be read as the key of sslcert; check both and sslpassword, or convert"
                                    + " the key with: openssl pkey -in OLD -out NEW")
                            .formatted(keyFile));
        }
        KeyManagerFactory managers = KeyManagerFactory.getInstance("SunX509");
        managers.init(store, password);
        return managers.getKeyManagers();
    }

    /** With another's key, the server would only say that the handshake failed. */
    private static void requirePair(PrivateKey key, PublicKey certified) throws GeneralSecurityException {
        String algorithm = SIGNATURES.get(certified.getAlgorithm());
        if (algorithm == null) {
            return;
        }
        Signature signature = Signature.getInstance(algorithm);
        signature.initSign(key);
        signature.update(certified.getEncoded());
        byte[] signed = signature.sign();
        signature.initVerify(certified);
        signature.update(certified.getEncoded());
        if (!signature.verify(signed)) {
            throw new InvalidKeyException();
        }
    }

    private static PrivateKey key(byte[] file, char[] password, PublicKey certified) throws GeneralSecurityException {
        byte[] der = TlsFiles.blocks(file, "[A-Z ]*PRIVATE KEY").stream()
                .findFirst()
                .orElseThrow(InvalidKeySpecException::new);
        KeyFactory keys = KeyFactory.getInstance(certified.getAlgorithm());
        try {
            return keys.generatePrivate(decrypt(new EncryptedPrivateKeyInfo(der), password));
        } catch (IOException notEncrypted) {
            try {
                return keys.generatePrivate(new PKCS8EncodedKeySpec(der));
            } catch (InvalidKeySpecException notPkcs8) {
                return keys.generatePrivate(wrap(der, certified));
            }
        }
    }

    private static PKCS8EncodedKeySpec decrypt(EncryptedPrivateKeyInfo key, char[] password)
            throws GeneralSecurityException {
        // Java 17 has the cipher's name only in the parameters.
        String cipherName =
                key.getAlgName().equals("PBES2") ? String.valueOf(key.getAlgParameters()) : key.getAlgName();
        Cipher cipher = Cipher.getInstance(cipherName);
        cipher.init(
                Cipher.DECRYPT_MODE,
                SecretKeyFactory.getInstance(cipherName).generateSecret(new PBEKeySpec(password)),
                key.getAlgParameters());
        return key.getKeySpec(cipher);
    }

    /** PKCS#8 is a PKCS#1 or SEC1 key behind the name of its algorithm, and the public key begins with that name. */
    private static PKCS8EncodedKeySpec wrap(byte[] key, PublicKey certified) {
        byte[] info = certified.getEncoded();
        int start = 2 + (info[1] < 0 ? info[1] & 0x7f : 0);
        int algorithmBytes = 2 + (info[start + 1] & 0x7f);
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        content.writeBytes(VERSION_ZERO);
        content.write(info, start, algorithmBytes);
        content.writeBytes(element(OCTET_STRING, key));
        return new PKCS8EncodedKeySpec(element(SEQUENCE, content.toByteArray()));
    }

    /** In DER, whose lengths take as few bytes as they can. */
    private static byte[] element(int tag, byte[] content) {
        ByteArrayOutputStream element = new ByteArrayOutputStream();
        element.write(tag);
        if (content.length > 0xff) {
            element.write(0x82);
            element.write(content.length >> 8);
        } else if (content.length > 0x7f) {
            element.write(0x81);
        }
        element.write(content.length);
        element.writeBytes(content);
        return element.toByteArray();
    }
}
