package org.rollcall.issuer.ca;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.spec.RSAPrivateCrtKeySpec;
import java.util.Base64;
import java.util.Collections;
import java.util.Optional;
import java.util.function.Supplier;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.pkcs.EncryptedPrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PEMEncryptedKeyPair;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8DecryptorProviderBuilder;
import org.bouncycastle.openssl.jcajce.JcePEMDecryptorProviderBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;
import org.rollcall.issuer.Keys;
import org.rollcall.issuer.Refusal;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.TypedText;
import org.rollcall.rpki.object.Asn1;
import org.rollcall.rpki.object.Oids;

/** Reads keys and certificates from PEM, DER and PKCS#12 files. */
public final class KeyFiles {
    private static final int MAX_BYTES = Limits.OBJECT_BYTES;

    private KeyFiles() {}

    /** @param password asked for only if the file is encrypted */
    public static KeyPair key(Path file, Supplier<char[]> password) throws IOException {
        byte[] bytes = read(file);
        try {
            Object found = isPem(bytes) ? pemKey(bytes) : derKey(bytes, password);
            PrivateKeyInfo info = decrypt(found, password);
            if (!Oids.RSA.equals(info.getPrivateKeyAlgorithm().getAlgorithm())) {
                throw new Refusal("not an RSA key, which RFC 7935 §3 requires");
            }
            org.bouncycastle.asn1.pkcs.RSAPrivateKey k =
                    org.bouncycastle.asn1.pkcs.RSAPrivateKey.getInstance(info.parsePrivateKey());
            return Keys.of(new RSAPrivateCrtKeySpec(
                    k.getModulus(),
                    k.getPublicExponent(),
                    k.getPrivateExponent(),
                    k.getPrime1(),
                    k.getPrime2(),
                    k.getExponent1(),
                    k.getExponent2(),
                    k.getCoefficient()));
        } catch (Refusal e) {
            throw new Refusal(file + ": " + e.getMessage());
        } catch (IOException | GeneralSecurityException | RuntimeException e) {
            throw new Refusal(file + ": not a private key in PEM, DER or PKCS#12");
        }
    }

    /** The DER of the first certificate in the file. */
    public static byte[] certificate(Path file, Supplier<char[]> password) throws IOException {
        byte[] bytes = read(file);
        try {
            if (isPem(bytes)) {
                return pemBlock(bytes, "CERTIFICATE").orElseThrow();
            }
            if (!isPkcs12(bytes)) {
                return bytes;
            }
            KeyStore store = open(bytes, passwordOf(bytes, password));
            return store.getCertificate(keyAlias(store)).getEncoded();
        } catch (Refusal e) {
            throw new Refusal(file + ": " + e.getMessage());
        } catch (GeneralSecurityException | RuntimeException e) {
            throw new Refusal(file + ": not a certificate in PEM, DER or PKCS#12");
        }
    }

    /** The content of the first PEM block whose label ends as given. */
    public static Optional<byte[]> pemBlock(byte[] bytes, String label) {
        try (PemReader reader = new PemReader(new StringReader(TypedText.decode(bytes)))) {
            for (PemObject block = reader.readPemObject(); block != null; block = reader.readPemObject()) {
                if (block.getType().endsWith(label)) {
                    return Optional.of(block.getContent());
                }
            }
            return Optional.empty();
        } catch (IOException | RuntimeException e) {
            return Optional.empty();
        }
    }

    public static String pem(String label, byte[] der) {
        return "-----BEGIN " + label + "-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der) + "\n-----END " + label + "-----\n";
    }

    static byte[] read(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new Refusal(file + ": a directory, not a file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new Refusal(file + ": larger than " + MAX_BYTES + " bytes");
            }
            return bytes;
        }
    }

    public static boolean isPem(byte[] bytes) {
        return (bytes.length == 0 || bytes[0] != 0x30)
                && TypedText.decode(bytes).contains("-----BEGIN ");
    }

    private static boolean isPkcs12(byte[] der) {
        return Asn1.parse(der) instanceof ASN1Sequence fields
                && fields.getObjectAt(0) instanceof ASN1Integer version
                && version.hasValue(3);
    }

    private static Object pemKey(byte[] bytes) throws IOException {
        try (PEMParser parser = new PEMParser(new StringReader(TypedText.decode(bytes)))) {
            Object block = parser.readObject();
            while (block instanceof X509CertificateHolder) {
                block = parser.readObject();
            }
            return requireNonNull(block);
        }
    }

    private static Object derKey(byte[] der, Supplier<char[]> password) throws IOException, GeneralSecurityException {
        if (isPkcs12(der)) {
            char[] secret = passwordOf(der, password);
            KeyStore store = open(der, secret);
            return PrivateKeyInfo.getInstance(
                    store.getKey(keyAlias(store), secret).getEncoded());
        }
        ASN1Sequence fields = ASN1Sequence.getInstance(Asn1.parse(der));
        if (fields.size() == 2) {
            return new PKCS8EncryptedPrivateKeyInfo(EncryptedPrivateKeyInfo.getInstance(fields));
        }
        boolean pkcs1 = fields.getObjectAt(1) instanceof ASN1Integer;
        return pkcs1
                ? new PrivateKeyInfo(new AlgorithmIdentifier(Oids.RSA, DERNull.INSTANCE), fields)
                : PrivateKeyInfo.getInstance(fields);
    }

    private static PrivateKeyInfo decrypt(Object key, Supplier<char[]> password) {
        try {
            if (key instanceof PKCS8EncryptedPrivateKeyInfo pkcs8) {
                return pkcs8.decryptPrivateKeyInfo(new JceOpenSSLPKCS8DecryptorProviderBuilder()
                        .setProvider(new BouncyCastleProvider())
                        .build(password.get()));
            }
            if (key instanceof PEMEncryptedKeyPair traditional) {
                return traditional
                        .decryptKeyPair(new JcePEMDecryptorProviderBuilder()
                                .setProvider(new BouncyCastleProvider())
                                .build(password.get()))
                        .getPrivateKeyInfo();
            }
        } catch (IOException | PKCSException | OperatorCreationException e) {
            throw new Refusal("the password is wrong");
        }
        return key instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : (PrivateKeyInfo) key;
    }

    /** PKCS#12 has no unencrypted form; tools write one with an empty password. */
    private static char[] passwordOf(byte[] pkcs12, Supplier<char[]> password) {
        char[] empty = {};
        try {
            KeyStore store = open(pkcs12, empty);
            store.getKey(keyAlias(store), empty);
            return empty;
        } catch (GeneralSecurityException | Refusal encrypted) {
            return password.get();
        }
    }

    private static KeyStore open(byte[] pkcs12, char[] password) throws GeneralSecurityException {
        // The JDK's own store takes ASCII passwords only.
        boolean ascii = US_ASCII.newEncoder().canEncode(CharBuffer.wrap(password));
        KeyStore store =
                ascii ? KeyStore.getInstance("PKCS12") : KeyStore.getInstance("PKCS12", new BouncyCastleProvider());
        try {
            store.load(new ByteArrayInputStream(pkcs12), password);
        } catch (IOException e) {
            throw new Refusal("the password is wrong, or the PKCS#12 file is damaged");
        }
        return store;
    }

    private static String keyAlias(KeyStore store) throws KeyStoreException {
        for (String alias : Collections.list(store.aliases())) {
            if (store.isKeyEntry(alias)) {
                return alias;
            }
        }
        throw new Refusal("the PKCS#12 file holds no key");
    }
}
