package dev.postrider.upgrade.data;

import dev.postrider.testing.Api;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;

/** A new tenant with every kind of setting, for two builds on one database to exchange. */
public final class SampleSettings {
    private SampleSettings() {}

    /** Fails unless every call to either node succeeds. */
    public static void storeAndRead(Api operatorOfWriter, URI reader) throws IOException {
        SampleAccount account = new SampleAccount(operatorOfWriter);
        SampleEndpoints unused = new SampleEndpoints(account.tenant);
        new SampleCalls(account, Instant.now(), reader).settings();
    }
}
