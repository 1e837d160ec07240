-- An application's messages by tag and by channel, in order. A label is 'tag:' or 'channel:' and the name.
create table postrider.message_label (
    app_id text collate "C" not null,
    label text collate "C" not null,
    message_id text collate "C" not null,
    primary key (app_id, label, message_id)
);

-- Here and not with the other functions, since it must work from this commit on, and during a restore.
create function postrider.keep_labels() returns trigger
language plpgsql
set enable_seqscan = off set enable_bitmapscan = off
as $$
declare
    v_labels text[] := array(select 'tag:' || unnest(coalesce(new.tags, old.tags))
                             union
                             select 'channel:' || unnest(coalesce(new.channels, old.channels)));
begin
    if tg_op = 'INSERT' then
        insert into postrider.message_label select new.app_id, unnest(v_labels), new.id;
    else
        delete from postrider.message_label where app_id = old.app_id and label = any(v_labels) and message_id = old.id;
    end if;
    return null;
end
$$;
revoke execute on function postrider.keep_labels from public;

-- Nodes may log in as another role than the one that migrates, so these get the owner and the grants of api_key.
do $$
declare
    v_model pg_class := (select c from pg_class c where oid = 'postrider.api_key'::regclass);
    v_name text;
    v_grant record;
begin
    foreach v_name in array array['message_label'] loop
        execute format('alter table postrider.%I owner to %s', v_name, v_model.relowner::regrole);
        for v_grant in select * from aclexplode(v_model.relacl) loop
            execute format('grant %s on postrider.%I to %s', v_grant.privilege_type, v_name,
                           case when v_grant.grantee = 0 then 'public' else v_grant.grantee::regrole::text end);
        end loop;
    end loop;
    execute format('alter function postrider.keep_labels owner to %s', v_model.relowner::regrole);
end
$$;

do $$
begin
    -- No node queues behind this wait, and autovacuum gives way only to one that lasts a second.
    set local lock_timeout = '5min';
    lock table postrider.message in share update exclusive mode;
    -- Every node queues behind a lock that is waited for, as it would be for an open postrider.send or a backup.
    set local lock_timeout = '50ms';
    for try in 1..1000 loop
        begin
            create trigger label_inserted after insert on postrider.message
                for each row when (new.tags is not null or new.channels is not null) execute function postrider.keep_labels();
            create trigger label_deleted after delete on postrider.message
                for each row when (old.tags is not null or old.channels is not null) execute function postrider.keep_labels();

            -- Labelling a whole history could take hours. The margin is for nodes whose clocks are ahead.
            update postrider.storage set labelled_since = clock_timestamp() + interval '5 minutes'
            where exists (select from postrider.message);
            return;
        exception when lock_not_available then
            perform pg_sleep(0.25);
        end;
    end loop;
    raise lock_not_available using message =
        'A transaction has kept postrider.message in use for five minutes; end it, and start again';
end
$$;
