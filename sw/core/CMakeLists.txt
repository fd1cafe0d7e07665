farsim_layer(PUBLIC Boost::headers fmt::fmt Threads::Threads)
