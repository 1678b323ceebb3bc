<?php
$database = parse_url(getenv('WORDPRESS_DATABASE'));
define('DB_HOST', "{$database['host']}:{$database['port']}");
define('DB_NAME', substr($database['path'], 1));
define('DB_USER', $database['user']);
define('DB_PASSWORD', $database['pass']);
define('DB_CHARSET', 'utf8mb4');
$table_prefix = 'wp_';

define('WP_HOME', 'http://127.0.0.1');
define('WP_SITEURL', 'http://127.0.0.1');
define('DISABLE_WP_CRON', true);
define('AUTOMATIC_UPDATER_DISABLED', true);
define('WP_HTTP_BLOCK_EXTERNAL', true);
// That constant still lets WordPress call its own host. This stops every request.
$wp_filter['pre_http_request'][10][] = ['function' => fn() => new WP_Error('offline', 'Offline.'), 'accepted_args' => 0];

require_once ABSPATH . 'wp-settings.php';
