package org.rollcall.rpki;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import java.security.Provider;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The Corretto provider, where its native library loads. Elsewhere, and until it has loaded, the JDK does the same work. */
public final class NativeCrypto {
    private static volatile @Nullable Provider loaded;

    private NativeCrypto() {}

    /** Loaded at its first use. */
    private static final class Holder {
        private static final @Nullable Provider PROVIDER = load();
    }

    /** Loads it if that has not been tried, which takes as long as some hundreds of verifications. */
    public static Optional<Provider> provider() {
        loaded = Holder.PROVIDER;
        return Optional.ofNullable(Holder.PROVIDER);
    }

    /** It never waits. */
    public static boolean isLoaded() {
        return loaded != null;
    }

    private static @Nullable Provider load() {
        if (!"Linux".equals(System.getProperty("os.name")) || !"amd64".equals(System.getProperty("os.arch"))) {
            return null;
        }
        try {
            AmazonCorrettoCryptoProvider provider = AmazonCorrettoCryptoProvider.INSTANCE;
            return provider.getLoadingError() == null ? provider : null;
        } catch (LinkageError e) {
            return null;
        }
    }
}
