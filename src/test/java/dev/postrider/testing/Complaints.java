package dev.postrider.testing;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.jboss.logmanager.ExtLogRecord;

/** The warnings and errors that are logged in this process until it is closed. */
public final class Complaints extends Handler implements AutoCloseable {
    private final List<LogRecord> records = new CopyOnWriteArrayList<>();

    public Complaints() {
        Logger.getLogger("").addHandler(this);
    }

    /** The messages of the loggers whose names begin so. */
    public List<String> about(String... loggers) {
        return records.stream()
                .filter(record -> Stream.of(loggers).anyMatch(record.getLoggerName()::startsWith))
                .map(record -> ExtLogRecord.wrap(record).getFormattedMessage())
                .toList();
    }

    @Override
    public void publish(LogRecord record) {
        if (record.getLevel().intValue() >= Level.WARNING.intValue()) {
            records.add(record);
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        Logger.getLogger("").removeHandler(this);
    }
}
