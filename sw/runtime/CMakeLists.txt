farsim_layer(USES program golden PRIVATE Boost::headers)
