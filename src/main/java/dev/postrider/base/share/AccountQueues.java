package dev.postrider.base.share;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToIntFunction;

/**
 * Each account's waiting items, in order and without repeats. An account is busy from its first item until
 * {@link #hasMore} finds none, and whoever made it busy works its items off.
 */
public final class AccountQueues<T> {
    private static final long MOST_BYTES = 2 << 20;

    private final int mostItems;
    private final ToIntFunction<T> bytesOf;
    private final Map<Account, Set<T>> waiting = new ConcurrentHashMap<>();
    private final Holdings counted;

    public AccountQueues(int mostItems, ToIntFunction<T> bytesOf) {
        this(mostItems, bytesOf, new Holdings(Long.MAX_VALUE));
    }

    /** @param counted is told how many items wait, for a caller that bounds them by it */
    public AccountQueues(int mostItems, ToIntFunction<T> bytesOf, Holdings counted) {
        this.mostItems = mostItems;
        this.bytesOf = bytesOf;
        this.counted = counted;
    }

    /** Says whether this made the account busy. */
    public synchronized boolean add(Account account, T item) {
        boolean first = !waiting.containsKey(account);
        if (waiting.computeIfAbsent(account, each -> new LinkedHashSet<>()).add(item)) {
            counted.take(account, 1);
        }
        return first;
    }

    public boolean isBusy(Account account) {
        return waiting.containsKey(account);
    }

    public synchronized List<T> takePortion(Account account) {
        List<T> portion = new ArrayList<>();
        long bytes = 0;
        Iterator<T> items = requireNonNull(waiting.get(account)).iterator();
        while (items.hasNext() && portion.size() < mostItems && bytes < MOST_BYTES) {
            T item = items.next();
            items.remove();
            portion.add(item);
            bytes += bytesOf.applyAsInt(item);
        }
        counted.giveBack(account, portion.size());
        return portion;
    }

    /** At the front. */
    public synchronized void putBack(Account account, List<T> left) {
        if (!left.isEmpty()) {
            Set<T> items = new LinkedHashSet<>(left);
            Set<T> behind = requireNonNull(waiting.get(account));
            items.addAll(behind);
            waiting.put(account, items);
            counted.take(account, items.size() - behind.size());
        }
    }

    /** If not, the account is no longer busy. */
    public synchronized boolean hasMore(Account account) {
        return !waiting.remove(account, Set.<T>of());
    }

    /** Of all accounts, which stay busy until {@link #hasMore} finds nothing. */
    public synchronized List<T> removeWaiting() {
        List<T> removed = new ArrayList<>();
        waiting.forEach((account, items) -> {
            removed.addAll(items);
            counted.giveBack(account, items.size());
            items.clear();
        });
        return removed;
    }

    /** The account is no longer busy. */
    public synchronized List<T> removeAll(Account account) {
        Set<T> removed = requireNonNull(waiting.remove(account));
        counted.giveBack(account, removed.size());
        return List.copyOf(removed);
    }
}
