package dev.postrider.faults;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Sets the messages that were accepted against those that receivers acknowledged. Each receiver is owed each one. */
public final class ArrivalCounts {
    public record Receipt(String receiver, String messageId) {}

    private final List<String> receivers;
    private final Set<String> accepted = new LinkedHashSet<>();
    private final Map<String, String> orderingKeys = new HashMap<>();
    private final List<Receipt> receipts = new ArrayList<>();

    public ArrivalCounts(String... receivers) {
        this.receivers = List.of(receivers);
    }

    public void accept(String messageId) {
        accept(messageId, "");
    }

    public synchronized void accept(String messageId, String orderingKey) {
        accepted.add(messageId);
        orderingKeys.put(messageId, orderingKey);
    }

    public synchronized void acknowledge(String receiver, String messageId) {
        receipts.add(new Receipt(receiver, messageId));
    }

    public synchronized int acceptedCount() {
        return accepted.size();
    }

    synchronized int acknowledgedCount() {
        return new HashSet<>(receipts).size();
    }

    /** What has not arrived; it is lost only once nothing is under way. */
    public synchronized List<Receipt> lost() {
        Set<Receipt> received = new HashSet<>(receipts);
        return accepted.stream()
                .flatMap(id -> receivers.stream().map(receiver -> new Receipt(receiver, id)))
                .filter(owed -> !received.contains(owed))
                .toList();
    }

    /** Each receipt after the first, and those of a message whose id no sender was given. */
    public synchronized List<Receipt> doubled() {
        Set<Receipt> seen = new HashSet<>();
        return receipts.stream()
                .filter(receipt -> !seen.add(receipt) || !accepted.contains(receipt.messageId))
                .toList();
    }

    /** What a receiver got after a later message with the same ordering key. */
    public synchronized List<Receipt> overtaken(String receiver) {
        List<String> order = List.copyOf(accepted);
        Map<String, Integer> latestByKey = new HashMap<>();
        return receipts.stream()
                .filter(receipt -> receipt.receiver.equals(receiver))
                .filter(receipt -> {
                    int place = order.indexOf(receipt.messageId);
                    return latestByKey.merge(orderingKeys.get(receipt.messageId), place, Math::max) > place;
                })
                .toList();
    }
}
