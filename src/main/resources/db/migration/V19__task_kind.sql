-- For tasks of a kind that the first release does not know. Their type is one that it can show, and their next_step_at
-- never comes, so that it does not try to run them. Both columns are null for other tasks.
do $$
begin
    -- No node queues behind this wait, and autovacuum gives way only to one that lasts a second.
    set local lock_timeout = '5min';
    lock table postrider.task in share update exclusive mode;
    -- Every node queues behind a lock that is waited for, as it would be for an open postrider.send or a backup.
    set local lock_timeout = '50ms';
    for try in 1..1000 loop
        begin
            alter table postrider.task add column kind text, add column kind_next_step_at timestamptz;
            return;
        exception when lock_not_available then
            perform pg_sleep(0.25);
        end;
    end loop;
    raise lock_not_available using message =
        'A transaction has kept postrider.task in use for five minutes; end it, and start again';
end
$$;
