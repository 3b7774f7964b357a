package org.rollcall.issuer.lab;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.SecureRandom;
import java.security.cert.CertificateEncodingException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.rollcall.issuer.Keys;
import org.rollcall.issuer.ca.KeyFiles;

/** A throw-away TLS root, and a server certificate from it for one host name and the loopback address. */
public final class TestTls {
    private final X509Certificate root;
    private final X509Certificate server;
    private final KeyPair serverKey = Keys.fresh();

    public TestTls(String host) {
        KeyPair rootKey = Keys.fresh();
        try {
            root = sign(
                    builder("CN=Rollcall lab root", rootKey)
                            .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
                            .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign)),
                    rootKey);
            GeneralName name = new GeneralName(
                    org.bouncycastle.util.IPAddress.isValid(host) ? GeneralName.iPAddress : GeneralName.dNSName, host);
            server = sign(
                    builder("CN=Rollcall lab", serverKey)
                            .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(new GeneralName[] {
                                name, new GeneralName(GeneralName.iPAddress, "127.0.0.1")
                            })),
                    rootKey);
        } catch (IOException | GeneralSecurityException | OperatorCreationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static X509v3CertificateBuilder builder(String subject, KeyPair key) {
        Instant now = Instant.now();
        return new X509v3CertificateBuilder(
                new X500Name("CN=Rollcall lab root"),
                new BigInteger(64, new SecureRandom()).add(BigInteger.ONE),
                Date.from(now.minus(Duration.ofDays(1))),
                Date.from(now.plus(Duration.ofDays(365))),
                new X500Name(subject),
                Keys.info(key));
    }

    private static X509Certificate sign(X509v3CertificateBuilder builder, KeyPair key)
            throws OperatorCreationException, CertificateException {
        return new JcaX509CertificateConverter()
                .getCertificate(builder.build(new JcaContentSignerBuilder("SHA256withRSA").build(key.getPrivate())));
    }

    public String rootPem() {
        return pem(root);
    }

    /** The server's certificate and key, for another program to serve with. */
    public String serverPem() {
        return pem(server) + KeyFiles.pem("PRIVATE KEY", serverKey.getPrivate().getEncoded());
    }

    private static String pem(X509Certificate certificate) {
        try {
            return KeyFiles.pem("CERTIFICATE", certificate.getEncoded());
        } catch (CertificateEncodingException e) {
            throw new IllegalStateException(e);
        }
    }

    public SSLContext serverContext() {
        try {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(null, null);
            store.setKeyEntry("server", serverKey.getPrivate(), new char[0], new X509Certificate[] {server, root});
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, new char[0]);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), null, null);
            return context;
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
