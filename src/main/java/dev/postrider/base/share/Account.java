package dev.postrider.base.share;

/**
 * Whose work it is. What a node shares is divided among tenants, and each tenant's part among its members.
 *
 * @param member an application or a credential
 */
public record Account(String tenant, String member) {
    /** For callers who have shown no credential. Together they count as one tenant. */
    public static Account stranger(String member) {
        return new Account("strangers", member);
    }

    /** A tenant's sends count as a tenant beside its other work, which can hold its share for seconds. */
    public static Account sendsOf(String tenant, String member) {
        return new Account("sends of " + tenant, member);
    }

    /** For the installation's own work, which also counts as one tenant's. */
    public static Account system(String member) {
        return new Account("system", member);
    }
}
