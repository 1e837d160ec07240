package dev.postrider.testing;

/** Lets a test show that something is not sent, without sleeping. */
public final class WorkerPass {
    private WorkerPass() {}

    /** Returns once a worker has claimed and sent a message that was parked after everything that waits now. */
    public static void await(TestTenant tenant) {
        Receiver witness = new Receiver();
        String app = tenant.app();
        tenant.api()
                .patch(tenant.endpoint(app, witness) + "/delivery", "{'ordered': true}")
                .expect(200);
        tenant.awaitAttempts(app, tenant.send(app), 1);
    }
}
