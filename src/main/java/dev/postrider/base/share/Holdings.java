package dev.postrider.base.share;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts how much of one thing each account holds, such as bytes or threads. */
public final class Holdings {
    private final long total;
    private final Map<String, Long> byTenant = new HashMap<>();
    private final Map<Account, Long> byAccount = new HashMap<>();
    private long held;

    public Holdings(long total) {
        this.total = total;
    }

    /** How much more the account may take. */
    public synchronized long room(Account account, Share share) {
        long ofTenant = byTenant.getOrDefault(account.tenant(), 0L);
        long own = byAccount.getOrDefault(account, 0L);
        long tenantMay = part(share.ofTenant(), total - (held - ofTenant));
        return Math.max(0, part(share.ofMember(), tenantMay - (ofTenant - own)) - own);
    }

    /** Those that hold some, and may take no more. */
    public synchronized List<String> fullTenants(Share share) {
        // A tenant that held all of it would be the first to be full.
        if (held < part(share.ofTenant(), total)) {
            return List.of();
        }
        return byTenant.keySet().stream()
                .filter(tenant -> room(new Account(tenant, ""), share) == 0)
                .toList();
    }

    public synchronized boolean takeIfRoom(Account account, Share share, long amount) {
        boolean fits = amount <= room(account, share);
        if (fits) {
            take(account, amount);
        }
        return fits;
    }

    /** Gives how much of it there was room for. */
    public synchronized long takeUpTo(Account account, Share share, long amount) {
        long taken = Math.min(amount, room(account, share));
        take(account, taken);
        return taken;
    }

    /** Takes it even beyond the account's room, as for what has been spent already. */
    public synchronized void take(Account account, long amount) {
        held += amount;
        add(byTenant, account.tenant(), amount);
        add(byAccount, account, amount);
    }

    public void giveBack(Account account, long amount) {
        take(account, -amount);
    }

    public synchronized long held() {
        return held;
    }

    /** The last unit cannot be divided, so it goes to whoever holds none. */
    private static long part(double part, long whole) {
        return whole <= 0 ? 0 : Math.max(1, (long) (part * whole));
    }

    private static <K> void add(Map<K, Long> amounts, K key, long amount) {
        if (amounts.merge(key, amount, Long::sum) == 0) {
            amounts.remove(key);
        }
    }
}
