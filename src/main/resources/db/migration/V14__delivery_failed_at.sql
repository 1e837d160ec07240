-- failed_at is when a delivery, or a resend of it, last failed. It is null for those that failed before this migration.
-- repairs counts how often an automatic repair has resent it.
do $$
begin
    -- No node queues behind this wait, and autovacuum gives way only to one that lasts a second.
    set local lock_timeout = '5min';
    lock table postrider.delivery in share update exclusive mode;
    -- Every node queues behind a lock that is waited for, as it would be for an open postrider.send or a backup.
    set local lock_timeout = '50ms';
    for try in 1..1000 loop
        begin
            alter table postrider.delivery add column failed_at timestamptz, add column repairs smallint;
            return;
        exception when lock_not_available then
            perform pg_sleep(0.25);
        end;
    end loop;
    raise lock_not_available using message =
        'A transaction has kept postrider.delivery in use for five minutes; end it, and start again';
end
$$;
