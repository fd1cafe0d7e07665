farsim_layer(USES config fixed reference PRIVATE Boost::headers)
