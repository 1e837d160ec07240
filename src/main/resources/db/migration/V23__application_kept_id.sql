-- An application that keeps its id from elsewhere is stored under that id and a tail. This finds it within its tenant.
do $$
begin
    -- No node queues behind this wait, and autovacuum gives way only to one that lasts a second.
    set local lock_timeout = '5min';
    lock table postrider.application in share update exclusive mode;
    -- Every node queues behind a lock that is waited for, as it would be for an open postrider.send or a backup.
    set local lock_timeout = '50ms';
    for try in 1..1000 loop
        begin
            create unique index application_by_kept_id on postrider.application (left(id, 31), tenant_id)
                where length(id) > 31 and deleted_at is null;
            return;
        exception when lock_not_available then
            perform pg_sleep(0.25);
        end;
    end loop;
    raise lock_not_available using message =
        'A transaction has kept postrider.application in use for five minutes; end it, and start again';
end
$$;
