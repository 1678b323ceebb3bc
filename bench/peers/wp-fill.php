<?php
// Installs WordPress and publishes the posts in posts.json.
define('WP_INSTALLING', true);
set_time_limit(0);

// In place of WordPress's own: no mail, and no sample post.
function wp_new_blog_notification() {}
function wp_install_defaults() {}

require __DIR__ . '/wp-load.php';
require ABSPATH . 'wp-admin/includes/upgrade.php';

wp_install('Harbour notes', 'admin', 'admin@example.org', true);
$wp_rewrite->set_permalink_structure('/%year%/%monthnum%/%day%/%postname%/');
kses_remove_filters();
foreach (json_decode(file_get_contents(__DIR__ . '/posts.json')) as $post) {
    wp_insert_post(wp_slash([
        'post_status' => 'publish',
        'post_author' => 1,
        'post_name' => $post->slug,
        'post_title' => $post->title,
        'post_date' => "$post->day 00:00:00",
        'post_content' => $post->html,
        'post_category' => [wp_create_category($post->category)],
    ]));
}
flush_rewrite_rules(false);
echo wp_count_posts()->publish, ' posts';
