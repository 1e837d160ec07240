package dev.postrider.base.share;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What waits, served tenant by tenant, within a tenant member by member, and then in order. Its owner guards it. */
public final class Rotation<T> {
    /** How far one serving has come among a member's items. */
    private record Place<T>(Account account, Iterator<T> items) {}

    private final Map<String, Map<Account, Set<T>>> tenants = new LinkedHashMap<>();

    /** Says whether it was not waiting already. */
    public boolean add(Account account, T item) {
        return tenants.computeIfAbsent(account.tenant(), tenant -> new LinkedHashMap<>())
                .computeIfAbsent(account, member -> new LinkedHashSet<>())
                .add(item);
    }

    /** Says whether it was waiting. */
    public boolean remove(Account account, T item) {
        Map<Account, Set<T>> members = tenants.get(account.tenant());
        Set<T> items = members == null ? null : members.get(account);
        if (items == null || !items.remove(item)) {
            return false;
        }
        forgetIfEmpty(account);
        return true;
    }

    public boolean isEmpty() {
        return tenants.isEmpty();
    }

    public int tenantCount() {
        return tenants.size();
    }

    public Stream<T> stream() {
        return tenants.values().stream()
                .flatMap(members -> members.values().stream())
                .flatMap(Set::stream);
    }

    /** What falls to each waiting item of the account when its tenant's amount is divided evenly among the members. */
    public int evenPart(int amount, Account account) {
        Map<Account, Set<T>> members = membersBeside(account);
        return amount / members.size() / requireNonNull(members.get(account)).size();
    }

    /**
     * Offers items in turn, each at most once. One that is taken stops waiting, and sends its account to the back.
     *
     * @param hasRoom spares the offers to an account, or to a whole tenant, that could take nothing
     */
    public void serve(Predicate<Account> hasRoom, Predicate<T> takes) {
        Queue<Members> untried = new ArrayDeque<>();
        tenants.forEach((tenant, members) -> untried.add(new Members(tenant, members)));
        Set<Account> served = new LinkedHashSet<>();
        for (Members members = untried.poll(); members != null; members = untried.poll()) {
            // If a member that holds nothing has no room, none has.
            Account account = hasRoom.test(members.newcomer) ? members.serveOne(hasRoom, takes) : null;
            if (account != null) {
                served.remove(account);
                served.add(account);
                untried.add(members);
            }
        }

        // Only now, since the maps were being read.
        for (Account account : served) {
            moveToBack(tenants, account.tenant());
            moveToBack(membersBeside(account), account);
            forgetIfEmpty(account);
        }
    }

    private void forgetIfEmpty(Account account) {
        Map<Account, Set<T>> members = membersBeside(account);
        if (members.remove(account, Set.<T>of()) && members.isEmpty()) {
            tenants.remove(account.tenant());
        }
    }

    private Map<Account, Set<T>> membersBeside(Account account) {
        return requireNonNull(tenants.get(account.tenant()));
    }

    private static <K, V> void moveToBack(Map<K, V> queue, K key) {
        queue.put(key, requireNonNull(queue.remove(key)));
    }

    /** How far one serving has come among a tenant's members. It never looks at those that it does not reach. */
    private final class Members {
        final Account newcomer;
        private final Iterator<Map.Entry<Account, Set<T>>> unreached;
        private final Queue<Place<T>> withMore = new ArrayDeque<>(0);

        Members(String tenant, Map<Account, Set<T>> members) {
            this.newcomer = new Account(tenant, "");
            this.unreached = members.entrySet().iterator();
        }

        /** Gives the account whose item was taken, if any. */
        @Nullable
        Account serveOne(Predicate<Account> hasRoom, Predicate<T> takes) {
            for (Place<T> place = next(); place != null; place = next()) {
                Iterator<T> items = hasRoom.test(place.account()) ? place.items() : Collections.emptyIterator();
                while (items.hasNext()) {
                    if (takes.test(items.next())) {
                        items.remove();
                        if (items.hasNext()) {
                            withMore.add(place);
                        }
                        return place.account();
                    }
                }
            }
            return null;
        }

        private @Nullable Place<T> next() {
            if (!unreached.hasNext()) {
                return withMore.poll();
            }
            Map.Entry<Account, Set<T>> member = unreached.next();
            return new Place<>(member.getKey(), member.getValue().iterator());
        }
    }
}
