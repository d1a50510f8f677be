// The path under which users include the version.
#pragma once

#include "io/version.hpp"
